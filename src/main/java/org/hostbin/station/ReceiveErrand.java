package org.hostbin.station;

import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** Takes every file that is offered. */
final class ReceiveErrand implements Errand.Finite {
  /**
   * A cable never hangs up, so the job ends when no further file has been offered for this long.
   */
  private static final Duration DIRECT_LINGER = Duration.ofSeconds(5);

  /** A peer that offers for ever what cannot be taken must not keep the job running. */
  private static final int MAX_FAILED_FILES = 100;

  private final Station station;
  private final Function<String, Inbox> inboxes;
  private final Receipts receipts;
  private final boolean canRedial;

  /** The positions in {@link #commands} of those whose files have all arrived. */
  private final BitSet delivered = new BitSet();

  private List<String> commands;
  private @Nullable CommandScript script;
  private @Nullable String startedName;
  private @Nullable Outcome lastOutcome;
  private final Doubt doubt;
  private boolean wasOffered;
  private int failedFiles;

  ReceiveErrand(
      Station station,
      Function<String, Inbox> inboxes,
      Receipts receipts,
      List<String> commands,
      boolean canRedial) {
    this.station = station;
    this.inboxes = inboxes;
    this.receipts = receipts;
    this.commands = commands;
    this.canRedial = canRedial;
    doubt = new Doubt(station, station.protocol()::isOffer);
  }

  @Override
  public void startInDoubt(Runnable proved) {
    doubt.raise(proved);
  }

  @Override
  public void begin(Conversation conversation) {
    lastOutcome = null;
    wasOffered = false;
    failedFiles = 0;
    // A redial must not fetch a finished file again.
    commands =
        IntStream.range(0, commands.size())
            .filter(i -> !delivered.get(i))
            .mapToObj(commands::get)
            .toList();
    delivered.clear();
    script =
        commands.isEmpty() ? null : new CommandScript(conversation, commands, conversation::close);
    listen(conversation);
    if (script != null) {
      script.await();
    } else if (canRedial && receipts.hasBrokenFile()) {
      // Nothing asks the peer to offer the file again, so it may never do so.
      conversation.errandTimer().set(station.silenceLimit(), conversation::close);
    }
  }

  private void listen(Conversation conversation) {
    conversation.startReceiving(station.protocol(), inboxes.apply(conversation.peer()));
  }

  @Override
  public boolean admits(Conversation conversation, Bytes frame) {
    wasOffered |= station.protocol().isOffer(frame);
    if (!wasOffered && startedName == null && Doubt.isUnaskedOffer(frame)) {
      String label = BinProtocol.USUAL.isOffer(frame) ? "bin" : "yapp";
      station.notice("The sender wants --protocol " + label + ".");
    }
    if (script != null && script.sent() == 0 && !wasOffered) {
      // Nothing has been asked for yet. If the peer still had our last link, this is the rest of
      // that link's file, and a header in it is no offer.
      conversation.report(new TransferEvent.Said(frame));
      return false;
    }
    return doubt.admits(conversation, frame);
  }

  @Override
  public void observe(Conversation conversation, TransferEvent event) {
    if (event instanceof TransferEvent.Said said && script != null) {
      script.heard(said.text());
    } else if (event instanceof TransferEvent.Approaching) {
      conversation.errandTimer().cancel();
    } else if (event instanceof TransferEvent.Started started) {
      conversation.errandTimer().cancel();
      startedName = started.name();
    } else if (event instanceof TransferEvent.Finished finished) {
      conversation.errandTimer().cancel();
      finished(conversation, finished.result());
    }
  }

  private void finished(Conversation conversation, TransferResult result) {
    receipts.add(startedName == null ? result.name() : startedName, result);
    startedName = null;
    lastOutcome = result.outcome();
    if (script != null && script.sent() > 0) {
      script.offerCame();
      delivered.set(script.sent() - 1, lastOutcome.isComplete());
    }
    if (!lastOutcome.isComplete() && ++failedFiles == MAX_FAILED_FILES) {
      station.notice("Disconnecting: " + MAX_FAILED_FILES + " files have failed.");
      station.scheduler().execute(conversation::drop);
    } else if (lastOutcome == Outcome.FILE_ERROR) {
      station.scheduler().execute(conversation::close);
    }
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
    doubt.raise(() -> {});
    lastOutcome = null;
    listen(conversation);
    conversation.errandTimer().set(station.silenceLimit(), conversation::close);
  }

  @Override
  public boolean isUnfinished() {
    boolean stopped =
        lastOutcome != null && !lastOutcome.isComplete() && lastOutcome != Outcome.BROKEN;
    boolean owesCommands =
        script != null && !script.isAnswered() && !delivered.get(commands.size() - 1);
    return !stopped && (receipts.hasBrokenFile() || owesCommands);
  }

  @Override
  public long headway() {
    return receipts.headway.total();
  }

  @Override
  public JobResult result(String linkProblem) {
    String problem = isUnfinished() || receipts.isEmpty() ? linkProblem : "";
    if (problem.isEmpty() && script != null) {
      boolean onlyTalk = receipts.isEmpty() && !script.answer().isEmpty();
      problem =
          script.complaint().isEmpty() && onlyTalk
              ? "no file was offered; the last answer was '" + script.answer() + "'"
              : script.complaint();
    }
    return receipts.result(problem);
  }
}
