package org.hostbin.tnc.hostmode;

import java.time.Duration;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;

/**
 * Reads the outcome of a call that a node places for us. Until the node reports the connection,
 * frames on the channel are its own messages and not the peer's data.
 */
final class NodeCall {
  /** Longer than any node keeps calling. */
  static final Duration TIMEOUT = Duration.ofMinutes(10);

  static final Answer UNANSWERED =
      new Failed(new LinkEvent.Ended(LinkEvent.Cause.FAILED, "no answer"));

  /** What the node has said. */
  sealed interface Answer {}

  /**
   * The peer is connected. {@code firstData} is the peer's data that followed the node's message in
   * the same frame.
   */
  record Connected(Bytes firstData) implements Answer {}

  /** The call has failed, though the link to the node may stay up. */
  record Failed(LinkEvent.Ended end) implements Answer {}

  private NodeCall() {}

  static Optional<Answer> read(CallSyntax.NodeAnswers answers, Bytes frame) {
    String text = frame.latin1();
    int connected = text.indexOf(answers.connected());
    if (connected >= 0) {
      int lineEnd = text.indexOf('\r', connected);
      return Optional.of(new Connected(frame.drop(lineEnd < 0 ? frame.size() : lineEnd + 1)));
    } else if (mentions(text, answers.busy())) {
      return failed(LinkEvent.Cause.REFUSED, "the station is busy");
    }
    return mentions(text, answers.failed())
        ? failed(LinkEvent.Cause.FAILED, "the node says '" + text.strip() + "'")
        : Optional.empty();
  }

  private static boolean mentions(String text, String words) {
    return !words.isEmpty() && text.contains(words);
  }

  private static Optional<Answer> failed(LinkEvent.Cause cause, String reason) {
    return Optional.of(new Failed(new LinkEvent.Ended(cause, reason)));
  }
}
