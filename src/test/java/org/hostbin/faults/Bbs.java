package org.hostbin.faults;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.testing.Content;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/**
 * The words of a BBS, around the library's transfers: F6FBB's for #BIN#, and LinBPQ's for YAPP. It
 * asks for a name, pages its greeting, and takes every line for a command.
 */
final class Bbs implements Listener {
  private final ProcessRun process;
  private final TransferProtocol protocol;
  private final boolean isFbb;
  private final LineBuffer lines = new LineBuffer();
  private final Deque<String> beforePrompt = new ArrayDeque<>();
  private boolean isInFileArea;
  private boolean discardsLine;

  Bbs(ProcessRun process, TransferProtocol protocol) {
    this.process = process;
    this.protocol = protocol;
    isFbb = protocol.label().equals("bin");
  }

  void greet(Connection caller) {
    say(
        caller,
        isFbb
            ? "[FBB-7.0.11-AB1FHMRX$]\rPlease enter your first name :"
            : "[BPQ-6.0.25.23-IHJM$]\rPlease enter your Name\r>");
    beforePrompt.add(
        isFbb
            ? "News\r*** Error : a joke\rENTER=continue, A=Abort -->"
            : "News\rInvalid Command\r<A>bort, <CR> Continue..>");
  }

  private static void say(Connection caller, String text) {
    text.lines().map(Content::text).forEach(caller::sendLine);
  }

  private void prompt(Connection caller, String answer) {
    String prompt = !isFbb ? "de N0CALL>" : isInFileArea ? "(1) [0/0kb] C:\\>" : "(1) N0CALL BBS>";
    say(caller, answer + (beforePrompt.isEmpty() ? prompt : beforePrompt.remove()));
  }

  @Override
  public void text(Connection caller, Bytes text) {
    lines.add(text).forEach(line -> obey(caller, line.latin1().strip()));
  }

  private void obey(Connection caller, String line) {
    String name = line.replaceFirst("\\S+ ", "");
    if (discardsLine || line.isEmpty() || !beforePrompt.isEmpty()) {
      discardsLine = false;
      prompt(caller, "");
    } else if (isFbb && line.equals("D")) {
      isInFileArea = true;
      prompt(caller, "");
    } else if (isInFileArea && line.matches("BPUT [\\w.]+")) {
      say(caller, "Ready to receive " + name + " with AUTOBIN protocol.");
    } else if ((isInFileArea || !isFbb) && line.matches("(BGET|YAPP) (one|two.bin)")) {
      caller.send(process.disk.path("/out/" + name), protocol);
    } else {
      prompt(caller, isFbb ? "*** Error : unknown command\r" : "Invalid Command\r");
    }
  }

  /** Offers go only to the listener that was added last, which is this one. */
  @Override
  public void offered(Connection caller, FileOffer offer) {
    process.schedule(Duration.ofSeconds(3), offer::accept);
  }

  @Override
  public void finished(Connection caller, TransferResult result, boolean sending) {
    discardsLine = isFbb && !sending && result.outcome().isComplete();
    if (!discardsLine && (isFbb || !sending)) {
      prompt(caller, "");
    }
  }
}
