package org.hostbin.protocol.compress;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.model.ContextModel;
import org.hostbin.protocol.model.ModelDecoder;
import org.jspecify.annotations.Nullable;

/** Turns a stream of segments back into a file, which never grows past its announced length. */
public final class Decompressor {
  /** Adds decoded bytes to the file. */
  public interface Writer {
    void write(long position, Bytes bytes) throws IOException;
  }

  private final FileBytes file;
  private final Writer writer;
  private final long length;
  private final ModelSupply models;
  private @Nullable ContextModel model;
  private boolean mayStartModel = true;
  private Bytes header = Bytes.EMPTY;
  private @Nullable SegmentDecoder decoder;
  private int packedLeft;
  private long segmentEnd;

  /** Appends to what {@code file} already holds. */
  public Decompressor(FileBytes file, Writer writer, long length, ModelSupply models) {
    this.writer = writer;
    this.models = models;
    this.file = file;
    this.length = length;
  }

  public boolean isComplete() {
    return decoder == null && file.size() == length;
  }

  /** Returns what follows the last segment, if anything. */
  public Bytes add(Bytes bytes) throws IOException, CorruptStreamException {
    Bytes rest = bytes;
    while (!rest.isEmpty() && !isComplete()) {
      rest = decoder == null ? addToHeader(rest) : addToBody(decoder, rest);
    }
    return rest;
  }

  private Bytes addToHeader(Bytes bytes) throws IOException, CorruptStreamException {
    int missing = SegmentHeader.BYTES - header.size();
    header = header.concat(bytes.take(missing));
    if (header.size() == SegmentHeader.BYTES) {
      SegmentHeader segment = SegmentHeader.decode(header, length - file.size());
      header = Bytes.EMPTY;
      decoder = decoderFor(segment);
      packedLeft = segment.packedBytes();
      segmentEnd = file.size() + segment.rawBytes();
    }
    return bytes.drop(missing);
  }

  private SegmentDecoder decoderFor(SegmentHeader segment)
      throws IOException, CorruptStreamException {
    if (segment.method() != CompressionMethod.MODEL) {
      model = null;
      // Starting a model takes a second, so a stream may not ask for that again and again.
      mayStartModel = segment.rawBytes() == SegmentHeader.MAX_RAW_BYTES;
    }
    return switch (segment.method()) {
      case STORED -> new SegmentDecoder.Stored();
      case DEFLATE -> new SegmentDecoder.Deflate(segment, SegmentHeader.history(file, file.size()));
      case LZMA -> new SegmentDecoder.Lzma(segment, SegmentHeader.history(file, file.size()));
      case MODEL ->
          new SegmentDecoder.Model(
              new ModelDecoder(nextModel(), segment.rawBytes(), segment.packedBytes()));
    };
  }

  private ContextModel nextModel() throws IOException, CorruptStreamException {
    if (model == null && !mayStartModel) {
      throw new CorruptStreamException();
    } else if (model == null) {
      model = models.startAt(file, file.size()).orElse(null);
    } else if (!models.isAvailable()) {
      model = null;
    }
    if (model == null) {
      throw new CorruptStreamException("this computer cannot keep up with the context model");
    }
    return model;
  }

  private Bytes addToBody(SegmentDecoder current, Bytes bytes)
      throws IOException, CorruptStreamException {
    Bytes packed = bytes.take(packedLeft);
    packedLeft -= packed.size();
    decoder = null;
    boolean isLast = packedLeft == 0;
    writer.write(
        file.size(),
        model == null
            ? current.decode(packed, isLast)
            : models.timed(() -> current.decode(packed, isLast)));
    if (packedLeft > 0) {
      decoder = current;
    } else if (file.size() != segmentEnd) {
      throw new CorruptStreamException();
    }
    return bytes.drop(packed.size());
  }

  /** The stream has broken off: stores whatever can still be decoded. */
  public void drain() throws IOException, CorruptStreamException {
    SegmentDecoder current = decoder;
    decoder = null;
    if (current != null) {
      writer.write(file.size(), current.decode(Bytes.EMPTY, true));
    }
  }
}
