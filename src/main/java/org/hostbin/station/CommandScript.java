package org.hostbin.station;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.hostbin.bytes.Bytes;

/** Sends commands to a BBS or node, each when the peer has prompted or has fallen quiet. */
final class CommandScript {
  /** A prompt, F6FBB saying that it awaits a header, or an XMODEM receiver asking for a block. */
  private static final Pattern READY =
      Pattern.compile("(?s).*(?:>|Ready to receive .* protocol\\.|[\\r\\n]C+|\\x15)\\s*");

  private static final int REMEMBERED_BYTES = 160;

  private final Conversation conversation;
  private final Deque<String> commands;
  private final Runnable finished;
  private String recentText = "";
  private int sent;
  private Duration waited = Duration.ZERO;
  private boolean done;

  /** {@code finished} runs when the last command has had its answer. */
  CommandScript(Conversation conversation, List<String> commands, Runnable finished) {
    this.conversation = conversation;
    this.commands = new ArrayDeque<>(commands);
    this.finished = finished;
  }

  /** How many of the commands have been sent. */
  int sent() {
    return sent;
  }

  /** Whether the last command has had its answer, which for a farewell is the end of the link. */
  boolean isAnswered() {
    return done || (commands.isEmpty() && conversation.endedWell());
  }

  /** Begins to wait, or goes on waiting after a transfer. */
  void await() {
    waited = Duration.ZERO;
    recentText = "";
    heard(Bytes.EMPTY);
  }

  void heard(Bytes text) {
    if (done) {
      return;
    }
    recentText += text.latin1();
    recentText = recentText.substring(Math.max(0, recentText.length() - REMEMBERED_BYTES));
    boolean radio = conversation.isPacketRadio();
    // Even a prompt gets a moment, in case it was only a line that happened to end in ">".
    Duration wait =
        READY.matcher(recentText).matches()
            ? Duration.ofMillis(radio ? 1000 : 200)
            : Duration.ofSeconds(radio ? 20 : 4);
    conversation.errandTimer().set(wait, () -> next(wait));
  }

  private void next(Duration wait) {
    waited = waited.plus(wait);
    if (conversation.acknowledgedBytes() < conversation.sentBytes()
        && waited.compareTo(conversation.silenceLimit()) < 0) {
      // The peer has not even had the last command yet.
      heard(Bytes.EMPTY);
    } else if (commands.isEmpty()) {
      done = true;
      finished.run();
    } else {
      sent++;
      conversation.send(Bytes.ofUtf8(commands.removeFirst() + "\r"));
      await();
    }
  }
}
