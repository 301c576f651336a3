package org.hostbin.station;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Predicate;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.transfer.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * A link that was reset, or was already up when the program started, is in doubt: the peer may have
 * called again and be about to offer a file, or may be in the middle of one. An offer settles the
 * first; anything else is file data, which is not read, and the link is closed.
 */
public final class Doubt {
  /** Long enough for the driver to have fetched what was waiting in the TNC. */
  private static final Duration BACKLOG_READ = Duration.ofSeconds(1);

  private final Station station;
  private final Predicate<Bytes> isOffer;
  private @Nullable Runnable onProof;

  public Doubt(Station station, Predicate<Bytes> isOffer) {
    this.station = station;
    this.isOffer = isOffer;
  }

  /** Whether a frame begins a file in one of the protocols that need no asking: #BIN# and YAPP. */
  public static boolean isUnaskedOffer(Bytes frame) {
    return BinProtocol.USUAL.isOffer(frame) || new YappProtocol().isOffer(frame);
  }

  /** {@code proved} runs if an offer comes; an earlier one that is still waiting stays. */
  public void raise(Runnable proved) {
    onProof = onProof == null ? proved : onProof;
  }

  public boolean isRaised() {
    return onProof != null;
  }

  /** Whether the frame may be read now. It uses the errand's timer. */
  public boolean admits(Conversation conversation, Bytes frame) {
    if (!isRaised() || frame.latin1().isBlank()) {
      return true;
    } else if (isOffer.test(frame)) {
      // The TNC may hold offers from callers long gone. Only the last can be the present one's.
      conversation.errandTimer().set(BACKLOG_READ, () -> takeOffer(conversation, frame));
      return false;
    }
    String reason = "its data belongs to a transfer that cannot be continued on this link";
    station.notice("Disconnecting " + conversation.peer() + ": " + reason + ".");
    conversation.interrupt(Transfer.Interruption.DISTURBED, reason);
    conversation.close();
    return false;
  }

  private void takeOffer(Conversation conversation, Bytes offer) {
    Runnable proved = requireNonNull(onProof);
    onProof = null;
    proved.run();
    conversation.handle(new LinkEvent.Received(offer));
  }
}
