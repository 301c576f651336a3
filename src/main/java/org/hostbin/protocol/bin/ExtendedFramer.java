package org.hostbin.protocol.bin;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.compress.Compressor;
import org.hostbin.protocol.support.SourceHash;

/**
 * The frames for a hostbin receiver: the HB1 opening line, the file's segments with each {@code
 * SP\-} in them escaped, and a final CR.
 */
final class ExtendedFramer implements Framer {
  private final FileBytes file;
  private final Compressor compressor;
  private final SourceHash sourceHash;
  private final Bytes openingLine;

  /** The opening line, until it has gone into a frame. */
  private Bytes opening;

  private long segmentStart;
  private long segmentEnd;

  /**
   * Encoded segments, sent up to {@code used}. Refilled early enough to find an {@code SP\-} that
   * spans two segments.
   */
  private Bytes encoded = Bytes.EMPTY;

  private int used;
  private boolean lastSegmentQueued;

  ExtendedFramer(
      FileBytes file, long offset, ExtensionTag tag, Compressor compressor, SourceHash sourceHash) {
    this.sourceHash = sourceHash;
    this.file = file;
    this.compressor = compressor;
    openingLine = new OpeningLine(offset, OpeningLine.hashOf(sourceHash.sha256())).format(tag);
    opening = openingLine;
    segmentStart = offset;
    segmentEnd = offset;
  }

  @Override
  public boolean isAtEnd() {
    return opening.isEmpty() && lastSegmentQueued && used == encoded.size();
  }

  /**
   * An escaped {@code SP\-} is never split, since chat may be sent between any two frames. A frame
   * can therefore exceed a very small {@code maxBytes}.
   */
  @Override
  public Bytes next(int maxBytes) throws IOException {
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    frame.writeBytes(opening.toArray());
    opening = Bytes.EMPTY;
    for (refill(); used < encoded.size(); refill()) {
      boolean isMarker = encoded.hasAt(used, BinSyntax.CHAT_PREFIX);
      if (frame.size() > 0
          && frame.size() + (isMarker ? ChatEscapes.LITERAL.size() : 1) > maxBytes) {
        break;
      } else if (isMarker) {
        frame.writeBytes(ChatEscapes.LITERAL.toArray());
        used += BinSyntax.CHAT_PREFIX.size();
      } else {
        frame.write(encoded.at(used++));
      }
    }
    return Bytes.copyOf(frame.toByteArray());
  }

  private void refill() throws IOException {
    if (lastSegmentQueued || encoded.size() - used >= BinSyntax.CHAT_PREFIX.size()) {
      return;
    }
    encoded = encoded.drop(used);
    used = 0;
    segmentStart = segmentEnd;
    if (segmentEnd < file.size()) {
      Compressor.Segment segment = compressor.segmentAt(segmentEnd);
      encoded = encoded.concat(segment.encoded());
      segmentEnd += segment.raw().size();
      sourceHash.add(segment.raw());
    }
    if (segmentEnd == file.size()) {
      // Without this CR a receiver would hold back a final "S" as a possible start of "SP\-".
      encoded = encoded.concat(BinSyntax.CR);
      lastSegmentQueued = true;
    }
  }

  @Override
  public long position() {
    return segmentStart + (segmentEnd - segmentStart) * used / Math.max(1, encoded.size());
  }

  @Override
  public List<Bytes> chat(Bytes line, int maxBytes) {
    if (!opening.isEmpty()) {
      return List.of();
    }
    boolean isReserved = line.isEmpty() || line.equals(ChatEscapes.ABORT_LINE);
    return List.of(ChatEscapes.line(isReserved ? Bytes.of(' ').concat(line) : line));
  }

  /**
   * Without the opening line, the receiver would take the abort for chat and the next header for
   * data.
   */
  @Override
  public List<Bytes> abort(boolean anySent) {
    return List.of(
        (anySent ? Bytes.EMPTY : openingLine).concat(ChatEscapes.line(ChatEscapes.ABORT_LINE)));
  }
}
