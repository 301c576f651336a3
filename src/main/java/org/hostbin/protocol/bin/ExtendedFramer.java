package org.hostbin.protocol.bin;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.compress.Compressor;
import org.hostbin.protocol.support.SourceHash;

/** The frames for a hostbin receiver: the opening, the segments with their escapes, and a CR. */
final class ExtendedFramer implements Framer {
  private final FileBytes file;
  private final Compressor compressor;
  private final SourceHash fingerprint;
  private Bytes opening;
  private long segmentStart;
  private long segmentEnd;

  /** Coded bytes not yet sent. It is refilled early enough to see a marker across two segments. */
  private Bytes wire = Bytes.EMPTY;

  private int used;
  private boolean closed;

  ExtendedFramer(
      FileBytes file,
      long offset,
      ExtensionTag tag,
      Compressor compressor,
      SourceHash fingerprint) {
    this.fingerprint = fingerprint;
    this.file = file;
    this.compressor = compressor;
    opening = new OpeningLine(offset, OpeningLine.hashOf(fingerprint.sha256())).format(tag);
    segmentStart = offset;
    segmentEnd = offset;
  }

  @Override
  public boolean isAtEnd() {
    return opening.isEmpty() && closed && used == wire.size();
  }

  /** An escape is never split, since chat may go between frames; so a tiny frame may run over. */
  @Override
  public Bytes next(int maxBytes) throws IOException {
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    frame.writeBytes(opening.toArray());
    opening = Bytes.EMPTY;
    for (refill(); used < wire.size(); refill()) {
      boolean isMarker = wire.hasAt(used, BinSyntax.CHAT);
      if (frame.size() > 0
          && frame.size() + (isMarker ? ChatEscapes.LITERAL.size() : 1) > maxBytes) {
        break;
      } else if (isMarker) {
        frame.writeBytes(ChatEscapes.LITERAL.toArray());
        used += BinSyntax.CHAT.size();
      } else {
        frame.write(wire.at(used++));
      }
    }
    return Bytes.copyOf(frame.toByteArray());
  }

  private void refill() throws IOException {
    if (closed || wire.size() - used >= BinSyntax.CHAT.size()) {
      return;
    }
    wire = wire.drop(used);
    used = 0;
    segmentStart = segmentEnd;
    if (segmentEnd < file.size()) {
      Compressor.Coded coded = compressor.segmentAt(segmentEnd);
      wire = wire.concat(coded.wire());
      segmentEnd += coded.raw().size();
      fingerprint.add(coded.raw());
    }
    if (segmentEnd == file.size()) {
      // Without it a receiver would hold back a last "S", in case a marker follows.
      wire = wire.concat(BinSyntax.CR);
      closed = true;
    }
  }

  @Override
  public long position() {
    return segmentStart + (segmentEnd - segmentStart) * used / Math.max(1, wire.size());
  }

  @Override
  public List<Bytes> chat(Bytes line, int maxBytes) {
    if (!opening.isEmpty()) {
      return List.of();
    }
    boolean isReserved = line.isEmpty() || line.equals(ChatEscapes.ABORT_LINE);
    return List.of(ChatEscapes.line(isReserved ? Bytes.of(' ').concat(line) : line));
  }

  @Override
  public List<Bytes> abort() {
    return List.of(opening.concat(ChatEscapes.line(ChatEscapes.ABORT_LINE)));
  }
}
