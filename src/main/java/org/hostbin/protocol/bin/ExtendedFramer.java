package org.hostbin.protocol.bin;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.compress.Compressor;
import org.hostbin.protocol.support.SourceHash;

/**
 * The frames for a hostbin receiver: the HB1 opening line, the file's segments with each {@code
 * SP\-} in them escaped, and an ending. A checked stream also has {@link StreamChecks}.
 */
final class ExtendedFramer implements Framer {
  /** What a stream has besides its segments. */
  record Form(Bytes openingLine, boolean isChecked, Bytes ending) {
    /**
     * For a single file. Without an ending the receiver would hold back a final "S" as a possible
     * start of "SP\-".
     */
    static Form of(OpeningLine line, ExtensionTag tag) {
      Bytes ending = line.isChecked() ? ChatEscapes.line(ChatEscapes.END_LINE) : BinSyntax.CR;
      return new Form(line.format(tag), line.isChecked(), ending);
    }
  }

  private final FileBytes file;
  private final Compressor compressor;
  private final SourceHash sourceHash;
  private final Form form;
  private final Optional<StreamChecks> checks;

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
  private boolean isAtEnd;

  ExtendedFramer(
      FileBytes file, long offset, Form form, Compressor compressor, SourceHash sourceHash) {
    this.sourceHash = sourceHash;
    this.file = file;
    this.compressor = compressor;
    this.form = form;
    checks = form.isChecked() ? Optional.of(new StreamChecks()) : Optional.empty();
    opening = form.openingLine();
    segmentStart = offset;
    segmentEnd = offset;
  }

  @Override
  public boolean isAtEnd() {
    return isAtEnd;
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
    if (used == encoded.size()) {
      // It goes with the last byte, so that no chat line or abort can come between the two.
      frame.writeBytes(form.ending().toArray());
      isAtEnd = true;
    }
    return Bytes.copyOf(frame.toByteArray());
  }

  /** Whether it has sent the file as it was offered. Ask once, after its end. */
  boolean sentTheOfferedFile() {
    return sourceHash.matches();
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
      encoded =
          encoded.concat(
              checks.map(open -> open.write(segment.encoded())).orElse(segment.encoded()));
      segmentEnd += segment.raw().size();
      sourceHash.add(segment.raw());
    }
    lastSegmentQueued = segmentEnd == file.size();
  }

  @Override
  public long position() {
    return isAtEnd
        ? segmentEnd
        : segmentStart + (segmentEnd - segmentStart) * used / Math.max(1, encoded.size());
  }

  @Override
  public List<Bytes> chat(Bytes line, int maxBytes) {
    return opening.isEmpty() ? List.of(ChatEscapes.chat(line)) : List.of();
  }

  /**
   * Without the opening line, the receiver would take the abort for chat and the next header for
   * data.
   */
  @Override
  public List<Bytes> abort(boolean anySent) {
    return List.of(
        (anySent ? Bytes.EMPTY : form.openingLine())
            .concat(ChatEscapes.line(ChatEscapes.ABORT_LINE)));
  }
}
