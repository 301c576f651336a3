package org.hostbin.station;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Keeps what a redial needs to know: which commands to give again, and how far the work has got.
 */
final class RedialState {
  /** Far more than it takes to reach a file on a BBS. */
  private static final int MAX_COMMANDS = 100;

  private final List<BbsCommand> answered = new ArrayList<>();

  /** The line that the operator typed to start the file that is under way, or has broken. */
  private Optional<BbsCommand> typed = Optional.empty();

  private boolean hasBrokenDownload;
  private boolean operatorTypedNodeConnect;
  private long completedBytes;
  private long furthestInFile;

  /** Notes a command from the queue whose effect would be lost with the link. */
  void add(BbsCommand command) {
    if (answered.size() < MAX_COMMANDS) {
      answered.add(command);
    }
  }

  void transferFollows(Optional<BbsCommand> typedCommand) {
    typed = typedCommand;
  }

  void noteTypedConnect() {
    operatorTypedNodeConnect = true;
  }

  /** Typed lines are not repeated, so a new link would reach only the node, and not the peer. */
  boolean operatorTypedNodeConnect() {
    return operatorTypedNodeConnect;
  }

  /**
   * {@code wasQueued}: we started the transfer, after the commands that prepare the peer for it.
   */
  void finished(TransferResult result, boolean sending, boolean wasQueued) {
    boolean isBroken = result.outcome() == Outcome.BROKEN;
    typed = typed.filter(any -> isBroken);
    if (!sending) {

      hasBrokenDownload = isBroken;
    }
    if (wasQueued && !isBroken) {
      int last = Iterables.indexOf(Lists.reverse(answered), BbsCommand::startsTransfer);
      answered.subList(answered.size() - 1 - last, answered.size()).clear();
    }
    if (result.outcome().isComplete() && !sending && result.offset() == result.length()) {
      // A repeated request brings the finished files again, which gets the work no further.
      return;
    } else if (result.outcome().isComplete()) {
      completedBytes += result.length() + 1;
      furthestInFile = 0;
    } else {
      furthestInFile = Math.max(furthestInFile, result.position());
    }
  }

  /** A figure that grows only when the work gets further than it has been. */
  long progress() {
    return completedBytes + furthestInFile;
  }

  boolean hasBrokenDownload() {
    return hasBrokenDownload;
  }

  void forgetBrokenDownload() {
    hasBrokenDownload = false;
    typed = Optional.empty();
  }

  List<BbsCommand> takeCommandsToRepeat() {
    List<BbsCommand> commands = Stream.concat(answered.stream(), typed.stream()).toList();
    answered.clear();
    typed = Optional.empty();

    return commands;
  }
}
