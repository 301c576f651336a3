package org.hostbin.protocol.compress;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.IncomingFile;
import org.jspecify.annotations.Nullable;

/** Turns a stream of segments back into a file, which never grows past its announced length. */
public final class Decompressor {
  private final IncomingFile file;
  private final long length;
  private Bytes header = Bytes.EMPTY;
  private @Nullable SegmentDecoder decoder;
  private int packedLeft;
  private long segmentEnd;

  /** Appends to what {@code file} already holds. */
  public Decompressor(IncomingFile file, long length) {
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
      decoder = SegmentDecoder.of(segment, file);
      packedLeft = segment.packedBytes();
      segmentEnd = file.size() + segment.rawBytes();
    }
    return bytes.drop(missing);
  }

  private Bytes addToBody(SegmentDecoder current, Bytes bytes)
      throws IOException, CorruptStreamException {
    Bytes packed = bytes.take(packedLeft);
    packedLeft -= packed.size();
    decoder = null;
    file.write(file.size(), current.decode(packed, packedLeft == 0));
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
      file.write(file.size(), current.decode(Bytes.EMPTY, true));
    }
  }
}
