package org.hostbin.protocol.compress;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.model.ModelDecoder;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.LZMAInputStream;

/** Decodes one segment as its bytes arrive, giving out all that they allow. */
sealed interface SegmentDecoder {
  /** {@code isLast}: no more will come, whether or not the segment is whole. */
  Bytes decode(Bytes packed, boolean isLast) throws CorruptStreamException;

  /** No coding. */
  record Stored() implements SegmentDecoder {
    @Override
    public Bytes decode(Bytes packed, boolean isLast) {
      return packed;
    }
  }

  /** The context model. */
  record Model(ModelDecoder decoder) implements SegmentDecoder {
    @Override
    public Bytes decode(Bytes packed, boolean isLast) {
      return decoder.decode(packed, isLast);
    }
  }

  /** Raw Deflate. */
  final class Deflate implements SegmentDecoder {
    private final Inflater inflater = new Inflater(true);
    private int rawBytesLeft;

    Deflate(SegmentHeader segment, byte[] history) {
      rawBytesLeft = segment.rawBytes();
      inflater.setDictionary(history);
    }

    @Override
    public Bytes decode(Bytes packed, boolean isLast) throws CorruptStreamException {
      ByteArrayOutputStream raw = new ByteArrayOutputStream();
      byte[] buffer = new byte[4096];
      try {
        inflater.setInput(packed.toArray());
        for (int count = 1; count > 0 && rawBytesLeft > 0; rawBytesLeft -= count) {
          count = inflater.inflate(buffer, 0, Math.min(rawBytesLeft, buffer.length));
          raw.write(buffer, 0, count);
        }
      } catch (DataFormatException corrupt) {
        throw new CorruptStreamException();
      } finally {
        if (isLast) {
          inflater.end();
        }
      }
      return Bytes.copyOf(raw.toByteArray());
    }
  }

  /**
   * Raw LZMA. The XZ library pulls its input and cannot continue once that has run out. So it is
   * asked only for as many bytes as are sure to be decodable: each needs at most one symbol.
   */
  final class Lzma implements SegmentDecoder {
    /** The longest symbol takes 20 bytes. */
    private static final int BYTES_PER_SYMBOL = 24;

    private final SegmentHeader segment;
    private final byte[] history;
    private final Input input = new Input();
    private @Nullable InputStream stream;
    private int rawBytesLeft;

    Lzma(SegmentHeader segment, byte[] history) {
      this.segment = segment;
      this.history = history;
      rawBytesLeft = segment.rawBytes();
    }

    @Override
    public Bytes decode(Bytes packed, boolean isLast) throws CorruptStreamException {
      input.add(packed);
      ByteArrayOutputStream raw = new ByteArrayOutputStream();
      byte[] buffer = new byte[256];
      try {
        while (rawBytesLeft > 0 && (isLast || input.available() >= 2 * BYTES_PER_SYMBOL)) {
          int decodable = Math.max(1, input.available() / BYTES_PER_SYMBOL - 1);
          int count =
              open().read(buffer, 0, Math.min(rawBytesLeft, Math.min(decodable, buffer.length)));
          raw.write(buffer, 0, count);
          rawBytesLeft -= count;
        }
      } catch (EOFException cutOff) {
        // What was decoded so far is correct. The caller checks whether the segment is complete.
      } catch (IOException corrupt) {
        throw new CorruptStreamException();
      }
      return Bytes.copyOf(raw.toByteArray());
    }

    private InputStream open() throws IOException {
      if (stream == null) {
        int dictionary = SegmentHeader.dictionaryBytes(history, segment.rawBytes());
        // The library cuts the dictionary, history and all, to the length it is told to expect, and
        // on reaching that length rejects an end marker. So it is told more than will be read.
        byte properties = (byte) segment.properties();
        stream = new LZMAInputStream(input, dictionary + 1L, properties, dictionary, history);
      }
      return stream;
    }

    private static final class Input extends ByteArrayInputStream {
      Input() {
        super(new byte[0]);
      }

      synchronized void add(Bytes more) {
        buf = Bytes.copyOf(buf, pos, count).concat(more).toArray();
        pos = 0;
        count = buf.length;
      }
    }
  }
}
