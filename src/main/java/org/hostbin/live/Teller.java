package org.hostbin.live;

import java.util.Optional;
import java.util.function.BiConsumer;
import org.hostbin.base.Scheduler;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.station.StationEvent;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;

/** Turns the events of one conversation into calls of the program's listener. */
final class Teller {
  private final Connection connection;
  private final Habits habits;
  private final ProgressMeter meter;
  private boolean sending;
  private int linesHeld;

  Teller(Connection connection, Habits habits, Scheduler clock) {
    this.connection = connection;
    this.habits = habits;
    meter = new ProgressMeter(clock);
  }

  Optional<Route> route() {
    return connection.route();
  }

  void tell(BiConsumer<Listener, Connection> news) {
    habits.tell(listener -> news.accept(listener, connection));
  }

  void setSending(boolean sending) {
    this.sending = sending;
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

  void finished(TransferResult result, boolean wasSending) {
    tell((listener, on) -> listener.finished(on, result, wasSending));
  }

  void tell(StationEvent event) {
    if (event instanceof StationEvent.Connected) {
      tell(Listener::connected);
    } else if (event instanceof StationEvent.Notice notice) {
      notice(notice.message());
    } else if (event instanceof StationEvent.Fault fault) {
      System.getLogger(Teller.class.getName())
          .log(System.Logger.Level.DEBUG, "A link was dropped.", fault.cause());
      notice(fault.message());
    } else if (event instanceof StationEvent.OnLink onLink) {
      tell(onLink.event());
    }
  }

  private void tell(TransferEvent event) {
    if (event instanceof TransferEvent.Said said && !said.text().isEmpty()) {
      tell((listener, on) -> listener.text(on, said.text()));
    } else if (event instanceof TransferEvent.Chat chat) {
      tell((listener, on) -> listener.chat(on, chat.line()));
    } else if (event instanceof TransferEvent.Notice notice) {
      notice(notice.message());
    } else if (event instanceof TransferEvent.LateComplaint complaint) {
      notice("The receiver says of an earlier file: " + complaint.words());
    } else if (event instanceof TransferEvent.Started started) {
      advance(meter.start(started, sending));
    } else if (event instanceof TransferEvent.Progress further) {
      meter.at(further.position()).ifPresent(this::advance);
    } else if (event instanceof TransferEvent.Finished finished) {
      meter.stop();
      finished(finished.result(), sending);
    }
  }

  private void advance(Progress now) {

    tell((listener, on) -> listener.progress(on, now));
  }
}
