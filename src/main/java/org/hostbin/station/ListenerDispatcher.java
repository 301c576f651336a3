package org.hostbin.station;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.hostbin.base.Scheduler;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** Turns what happens on one connection into calls of its listeners. */
final class ListenerDispatcher {
  private final Connection connection;
  private final Scheduler scheduler;
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private @Nullable Progress start;
  private Duration startedAt = Duration.ZERO;
  private @Nullable TransferResult lastSent;
  private int linesHeld;
  private long idleAtBytes = -1;

  ListenerDispatcher(Connection connection, StationContext station) {
    this.connection = connection;
    scheduler = station.scheduler();
    listeners.add(station.listener());
  }

  void add(Listener listener) {
    listeners.add(listener);
  }

  void tell(BiConsumer<Listener, Connection> news) {
    // By index, so that a listener which is added during this event hears it too.
    for (int i = 0; i < listeners.size(); i++) {
      StationContext.tell(listeners.get(i), listener -> news.accept(listener, connection));
    }
  }

  /** Only one listener is asked about an offer, since the default answer of the others is no. */
  void tellLast(BiConsumer<Listener, Connection> news) {
    StationContext.tell(listeners.get(listeners.size() - 1), last -> news.accept(last, connection));
  }

  void withdrawn(FileOffer offer) {
    tellLast((listener, on) -> listener.withdrawn(on, offer));
  }

  void notice(String message) {
    tell((listener, on) -> listener.notice(on, message));
  }

  void linesHeld(int count) {
    if (count != linesHeld) {
      linesHeld = count;
      tell((listener, on) -> listener.linesHeld(on, count));
    }
  }

  /** The listeners hear of it only if the link was busy before, or more has been acknowledged. */
  void idle(long acknowledgedBytes) {
    if (acknowledgedBytes != idleAtBytes && connection.isIdle()) {
      idleAtBytes = acknowledgedBytes;
      tell(Listener::idle);
    }
  }

  void busy() {
    idleAtBytes = -1;
  }

  /** A receiver's complaint on a new link cannot be about a file that was sent on the old one. */
  void linkEnded() {
    lastSent = null;
    start = null;
  }

  void report(TransferEvent event, boolean sending) {
    if (event instanceof TransferEvent.Chat chat) {
      tell((listener, on) -> listener.chat(on, chat.line()));
    } else if (event instanceof TransferEvent.Notice notice) {
      notice(notice.message());
    } else if (event instanceof TransferEvent.LateComplaint complaint) {
      complained(complaint.words());
    } else if (event instanceof TransferEvent.Started file) {
      Progress first =
          new Progress(
              file.name(), sending, file.length(), file.offset(), file.offset(), Duration.ZERO);
      start = first;
      startedAt = scheduler.now();
      tell((listener, on) -> listener.started(on, first));
      tell((listener, on) -> listener.progress(on, first));
    } else if (event instanceof TransferEvent.Progress further && start != null) {
      Duration elapsed = scheduler.now().minus(startedAt);
      Progress now =
          new Progress(
              start.name(), sending, start.length(), start.offset(), further.position(), elapsed);
      tell((listener, on) -> listener.progress(on, now));
    }
  }

  void finished(TransferResult result, boolean sending) {
    start = null;
    lastSent = sending ? result : null;
    busy();
    tell((listener, on) -> listener.finished(on, result, sending));
  }

  private void complained(String words) {
    if (lastSent == null) {
      return;
    }
    notice("The receiver says of an earlier file: " + words);
    if (lastSent.outcome() == Outcome.UNVERIFIED) {
      String detail = "the receiver said afterwards: " + words;
      TransferResult damaged =
          new TransferResult(
              lastSent.name(), lastSent.length(), lastSent.offset(), 0, Outcome.DAMAGED, detail);
      lastSent = damaged;
      tell((listener, on) -> listener.corrected(on, damaged));
    }
  }

  /** Names the first place in the stack that is the protocol's own, and not a check on it. */
  void fault(String peer, Throwable cause) {
    StationContext.logFault(cause);
    String place =
        Stream.of(cause.getStackTrace())
            .filter(
                at ->
                    !at.getClassName()
                        .matches("(com\\.google|java)\\..*|.*\\.CheckedTransferContext"))
            .findFirst()
            .map(top -> " in " + top)
            .orElse("");
    notice(
        "Internal error on the link to %s: %s%s. Please report it to its author."
            .formatted(peer, cause, place));
  }
}
