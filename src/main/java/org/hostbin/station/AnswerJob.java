package org.hostbin.station;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.base.Alarm;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.transfer.Inbox;
import org.jspecify.annotations.Nullable;

/** Waits for one caller and takes its files. */
public final class AnswerJob implements Job {
  private final Station station;
  private final Function<String, Inbox> inboxes;
  private final boolean keepWaiting;
  private final Alarm patience;
  private final Alarm reservation;
  private final Receipts receipts = new Receipts();

  /** Links from before the program started; one becomes the caller by offering a file. */
  private final List<Conversation> inherited = new ArrayList<>();

  private Consumer<JobResult> done = result -> {};
  private @Nullable Conversation caller;
  private @Nullable String awaitedPeer;
  private boolean finished;

  /**
   * Prepares the job.
   *
   * @param inboxes is given the name of the peer
   * @param keepWaiting whether to wait for the caller to come back after a broken transfer
   */
  public AnswerJob(Station station, Function<String, Inbox> inboxes, boolean keepWaiting) {
    this.station = station;
    this.inboxes = inboxes;
    this.keepWaiting = keepWaiting;
    patience = new Alarm(station.scheduler());
    reservation = new Alarm(station.scheduler());
  }

  @Override
  public void start(Consumer<JobResult> done) {
    this.done = done;
  }

  @Override
  public void incoming(Link link) {
    boolean wanted = awaitedPeer == null || awaitedPeer.equals(Conversation.peerOf(link));
    if (finished || caller != null || !wanted) {
      station.turnAway(link);
      return;
    }
    Errand.Finite errand =
        station.protocol().carriesOneFile()
            ? new ReceiveOneErrand(station, inboxes, List.of(), receipts)
            : new ReceiveErrand(station, inboxes, receipts, List.of(), false);
    Conversation conversation = new Conversation(station, link, errand);
    link.listen(
        event -> {
          if (event instanceof LinkEvent.Connected connected && connected.inherited()) {
            inherited.add(conversation);
            errand.startInDoubt(() -> choose(conversation));
          } else if (event instanceof LinkEvent.Connected) {
            choose(conversation);
          }
          conversation.handle(event);
          if (event instanceof LinkEvent.Ended end) {
            ended(conversation, errand, end.cause() != LinkEvent.Cause.TNC_FAILED);
          }
        });
  }

  private void choose(Conversation conversation) {
    inherited.remove(conversation);
    if (caller == null) {
      caller = conversation;
      patience.cancel();
      inherited.forEach(Conversation::close);
    } else {
      conversation.close();
    }
  }

  private void ended(Conversation conversation, Errand.Finite errand, boolean tncWorks) {
    inherited.remove(conversation);
    if (!conversation.equals(caller)) {
      return;
    }
    caller = null;
    if (keepWaiting
        && tncWorks
        && !finished
        && (errand.isUnfinished() || !conversation.endedWell() || receipts.isEmpty())) {
      // With no broken file to show for it, the caller may have had nothing more to send.
      if (!errand.isUnfinished()) {
        patience.set(station.silenceLimit(), () -> finish(""));
      }
      awaitedPeer = conversation.peer();
      // Not for ever: the callsign may have been misread, or the station come back under another.
      reservation.set(station.silenceLimit(), () -> awaitedPeer = null);
      station.notice("Waiting for " + awaitedPeer + " to call again.");
    } else {
      finish("");
    }
  }

  @Override
  public void linesTyped() {
    if (caller != null) {
      caller.sendTypedLines();
    }
  }

  @Override
  public void cancel() {
    if (caller != null) {
      caller.close();
    }
    finish(receipts.isEmpty() ? FailureReasons.STOPPED : "");
  }

  private void finish(String problem) {
    if (!finished) {
      finished = true;
      done.accept(receipts.result(problem));
    }
  }
}
