package org.hostbin.station;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.hostbin.bytes.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Takes every file that is offered.
 *
 * <p>A link that was reset, or was already up when the program started, is <i>in doubt</i>: the
 * peer may have called again and be about to offer a file, or may be in the middle of one. A header
 * settles the first; anything else is file data, which is not shown, and the link is closed.
 */
final class ReceiveErrand implements Errand {
  /**
   * A cable never hangs up, so the job ends when no further file has been offered for this long.
   */
  private static final Duration DIRECT_LINGER = Duration.ofSeconds(5);

  private final Station station;
  private final Function<String, Inbox> inboxes;
  private final Receipts receipts;
  private final List<String> commands;
  private final boolean canRedial;
  private @Nullable CommandScript script;
  private @Nullable String startedName;
  private @Nullable Outcome lastOutcome;
  private boolean commandsPending;
  private boolean inDoubt;
  private boolean hasHadOffer;
  private Runnable onFirstOffer = () -> {};

  ReceiveErrand(
      Station station,
      Function<String, Inbox> inboxes,
      Receipts receipts,
      List<String> commands,
      boolean canRedial) {
    this.station = station;
    this.inboxes = inboxes;
    this.receipts = receipts;
    this.commands = new ArrayList<>(commands);
    this.canRedial = canRedial;
  }

  @Override
  public void startInDoubt(Runnable proved) {
    inDoubt = true;
    onFirstOffer = proved;
  }

  @Override
  public void begin(Conversation conversation) {
    lastOutcome = null;
    commandsPending = !commands.isEmpty();
    listen(conversation);
    if (commandsPending) {
      script =
          new CommandScript(
              conversation,
              commands,
              () -> {
                commandsPending = false;
                conversation.close();
              });
      script.await();
    }
  }

  private void listen(Conversation conversation) {
    Inbox inbox = inboxes.apply(conversation.peer());
    conversation.run(station.protocol().receiver(inbox, conversation));
  }

  @Override
  public boolean shows(TransferEvent event) {
    return !(inDoubt && event instanceof TransferEvent.Said);
  }

  @Override
  public void observe(Conversation conversation, TransferEvent event) {
    if (event instanceof TransferEvent.Said said) {
      heard(conversation, said.text());
    } else if (event instanceof TransferEvent.Started started) {
      offered(conversation);
      startedName = started.name();
    } else if (event instanceof TransferEvent.Finished finished) {
      offered(conversation);
      TransferResult result = finished.result();
      receipts.add(startedName == null ? result.name() : startedName, result);
      startedName = null;
      lastOutcome = result.outcome();
      if (script != null && lastOutcome.isComplete()) {
        // A redial must not fetch this file again.
        script.lastSent().ifPresent(commands::remove);
      } else if (lastOutcome == Outcome.FILE_ERROR) {
        station.scheduler().execute(conversation::close);
      }
    }
  }

  private void heard(Conversation conversation, Bytes text) {
    if (inDoubt && !text.latin1().isBlank()) {
      // Later, because the same frame may go on with a header.
      conversation.errandTimer().set(Duration.ZERO, () -> hangUp(conversation));
    } else if (script != null) {
      script.heard(text);
    }
  }

  private void offered(Conversation conversation) {
    inDoubt = false;
    conversation.errandTimer().cancel();
    if (!hasHadOffer) {
      hasHadOffer = true;
      onFirstOffer.run();
    }
  }

  private void hangUp(Conversation conversation) {
    String reason = "its data belongs to a transfer that cannot be continued on this link";
    station
        .events()
        .accept(
            new StationEvent.Notice("Disconnecting " + conversation.peer() + ": " + reason + "."));
    conversation.interrupt(Transfer.Interruption.DISTURBED, reason);
    conversation.close();
  }

  @Override
  public void released(Conversation conversation) {
    if (lastOutcome == Outcome.BROKEN) {
      conversation.drop();
      return;
    }
    listen(conversation);
    if (script != null) {
      script.await();
    } else if (!conversation.isPacketRadio()) {
      conversation.errandTimer().set(DIRECT_LINGER, conversation::close);
    }
  }

  @Override
  public void disturbed(Conversation conversation, LinkEvent.Disturbed event) {
    if (canRedial || !event.peerKnows()) {
      conversation.close();
      return;
    }
    // A caller that lost the link and has called again looks like this from here.
    inDoubt = true;
    lastOutcome = null;
    listen(conversation);
    conversation.errandTimer().set(station.silenceLimit(), conversation::close);
  }

  @Override
  public boolean isUnfinished() {
    boolean stopped =
        lastOutcome != null && !lastOutcome.isComplete() && lastOutcome != Outcome.BROKEN;
    return !stopped
        && (receipts.hasBrokenFile()
            || (commandsPending && !commands.isEmpty() && lastOutcome == null));
  }

  @Override
  public JobResult result(String linkProblem) {
    return receipts.result(isUnfinished() || receipts.isEmpty() ? linkProblem : "");
  }
}
