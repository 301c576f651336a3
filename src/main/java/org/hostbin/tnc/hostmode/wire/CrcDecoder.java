package org.hostbin.tnc.hostmode.wire;

import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.function.Predicate;
import org.hostbin.base.Fcs;
import org.hostbin.data.Bytes;

/** Finds the frames of CRC host mode in a stream. Bytes between frames are noise. */
public final class CrcDecoder {
  private static final int SHORTEST_FRAME_BYTES = 2 + Fcs.BYTES;

  /** What a byte can complete. */
  public sealed interface Result {}

  /** A frame with the right checksum. */
  public record Valid(CrcFrame frame) implements Result {}

  /** A frame that arrived damaged, or the TNC's request to repeat ours. */
  public record Damaged() implements Result {}

  private final Predicate<Bytes> isComplete;
  private final ByteArrayOutputStream content = new ByteArrayOutputStream();
  private boolean inFrame;
  private boolean afterHeaderByte;

  /**
   * A CRC frame has no length field and no end marker, so {@code isComplete} must tell from the
   * request or reply inside where it ends.
   */
  private CrcDecoder(Predicate<Bytes> isComplete) {
    this.isComplete = isComplete;
  }

  public static CrcDecoder ofRequests() {
    return new CrcDecoder(plain -> plain.size() > 3 && plain.size() == plain.at(2) + 4);
  }

  public static CrcDecoder ofReplies() {
    return new CrcDecoder(plain -> ReplyDecoder.decode(plain) instanceof ReplyDecoder.Complete);
  }

  /** Discards a partly received frame. */
  public void reset() {
    inFrame = false;
    afterHeaderByte = false;
  }

  public Optional<Result> accept(int b) {
    boolean wasAfterHeaderByte = afterHeaderByte;
    afterHeaderByte = b == CrcFrame.HEADER_BYTE && !wasAfterHeaderByte;
    if (wasAfterHeaderByte && b == CrcFrame.HEADER_BYTE) {
      inFrame = true;
      content.reset();
    } else if (inFrame && wasAfterHeaderByte) {
      return b == 0 ? add(CrcFrame.HEADER_BYTE) : end(new Damaged());
    } else if (inFrame && !afterHeaderByte) {
      return add(b);
    }
    return Optional.empty();
  }

  private Optional<Result> add(int b) {
    content.write(b);
    if (content.size() < SHORTEST_FRAME_BYTES) {
      return Optional.empty();
    } else if (content.size() > ReplyDecoder.MAX_REPLY_BYTES) {
      return end(new Damaged());
    }
    Bytes withCrc = Bytes.copyOf(content.toByteArray());
    Bytes flagged = withCrc.take(withCrc.size() - Fcs.BYTES);
    CrcFrame frame = CrcFrame.ofFlagged(flagged);
    if (!isComplete.test(frame.plain())) {
      return Optional.empty();
    }
    return end(Fcs.append(flagged).equals(withCrc) ? new Valid(frame) : new Damaged());
  }

  private Optional<Result> end(Result result) {
    inFrame = false;
    return Optional.of(result);
  }
}
