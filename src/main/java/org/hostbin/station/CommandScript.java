package org.hostbin.station;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/** Sends commands to a BBS or node, each when the peer has prompted or has fallen quiet. */
final class CommandScript {
  /** A prompt, F6FBB awaiting a description or a header, or either side of XMODEM. */
  private static final Pattern READY =
      Pattern.compile(
          "(?s).*(?:>|characters :|Ready to receive .* protocol\\.|XMODEM download[^\\r]*"
              + "|[\\r\\n]C+|\\x15)\\s*");

  /** The commands with which BBSs and terminal programs are asked to move a file. */
  private static final Pattern MOVES_FILE =
      Pattern.compile(
          "(?i) *(?:[BXY](?:GET|PUT)|[RW](?:PRG|YAPP)|YAPP|//(?:[BXY][GP]|[RW][PXY])\\w*) .*");

  private static final int REMEMBERED_BYTES = 160;

  private final Conversation conversation;
  private final Deque<String> commands;
  private final Runnable finished;
  private String recentText = "";
  private String lastCommand = "";
  private String answer = "";
  private String complaint = "";
  private int sent;
  private Duration deadline = Duration.ZERO;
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

  /** The last command has led to an offer. */
  void offerCame() {
    lastCommand = "";
  }

  /** Quotes the answer to the first command that asked for a transfer and got none; or is empty. */
  String complaint() {
    return complaint;
  }

  /** The start of what the peer has said since the last command, without its prompt. */
  String answer() {
    String words = answer.replaceFirst("[^\\r\\n]*>\\s*\\z", "").replaceAll("\\s+", " ").strip();
    return Text.decode(Bytes.ofLatin1(words));
  }

  /** A peer that is back at its prompt is not waiting for a transfer to start. */
  private void noteComplaint() {
    if (complaint.isEmpty()
        && MOVES_FILE.matcher(lastCommand).matches()
        && recentText.strip().endsWith(">")) {
      complaint = "'" + lastCommand + "' was answered with '" + answer() + "'";
    }
  }

  /** Begins to wait, or goes on waiting after a transfer. */
  void await() {
    deadline = conversation.now().plus(conversation.silenceLimit());
    recentText = "";
    heard(Bytes.EMPTY);
  }

  void heard(Bytes text) {
    if (done) {
      return;
    }
    answer = Ascii.truncate(answer + text.latin1(), 2 * REMEMBERED_BYTES, "");
    recentText += text.latin1();
    recentText = recentText.substring(Math.max(0, recentText.length() - REMEMBERED_BYTES));
    boolean radio = conversation.isPacketRadio();
    // Even a prompt gets a moment, in case it was only a line that happened to end in ">".
    Duration wait =
        READY.matcher(recentText).matches()
            ? Duration.ofMillis(radio ? 1000 : 200)
            : Duration.ofSeconds(radio ? 20 : 4);
    // A peer that never stops talking is waited for only so long.
    conversation.errandTimer().set(isOverdue() ? Duration.ZERO : wait, this::next);
  }

  private boolean isOverdue() {
    return conversation.now().compareTo(deadline) >= 0;
  }

  /** The request with which an XMODEM receiver ended its answer, or nothing. */
  Bytes request() {
    return Bytes.ofLatin1(recentText.replaceFirst("(?s).*?((?<=[\\r\\nC])C|\\x15|)\\z", "$1"));
  }

  private void next() {
    if (conversation.acknowledgedBytes() < conversation.sentBytes() && !isOverdue()) {
      // The peer has not even had the last command yet.
      heard(Bytes.EMPTY);
      return;
    }
    noteComplaint();
    if (commands.isEmpty()) {
      done = true;
      finished.run();
    } else {
      sent++;
      lastCommand = commands.removeFirst();
      answer = "";
      conversation.send(Bytes.ofUtf8(lastCommand + "\r"));
      await();
    }
  }
}
