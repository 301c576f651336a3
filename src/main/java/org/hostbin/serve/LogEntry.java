package org.hostbin.serve;

import java.util.Optional;
import org.hostbin.data.Text;
import org.hostbin.station.StationEvent;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;

/** What an unattended station has to tell. Names and text from a peer are untrusted. */
public sealed interface LogEntry {
  /** The TNC is attached and answers to {@code mycall}. */
  record Ready(String mycall) implements LogEntry {}

  /** A link is up. */
  record Connected(String peer, boolean weCalled) implements LogEntry {}

  /** A link, or a call, has ended. */
  record Disconnected(String peer, String reason) implements LogEntry {}

  /** A line from the peer, which may be a command. */
  record Line(String peer, String text, boolean isCommand) implements LogEntry {}

  /** One attempt at one file has ended. */
  record File(String peer, boolean sent, TransferResult result) implements LogEntry {}

  /** Something the operator should know. */
  record Notice(String message) implements LogEntry {}

  /** What of a job's event is worth telling. {@code sending} is the direction of its transfer. */
  static Optional<LogEntry> of(StationEvent event, boolean weCalled, boolean sending) {
    if (event instanceof StationEvent.Ready ready) {
      return Optional.of(new Ready(ready.mycall()));
    } else if (event instanceof StationEvent.Connected connected) {
      return Optional.of(new Connected(connected.peer(), weCalled));
    } else if (event instanceof StationEvent.Disconnected end) {
      return Optional.of(new Disconnected(end.peer(), end.reason()));
    } else if (event instanceof StationEvent.Notice notice) {
      return Optional.of(new Notice(notice.message()));
    } else if (event instanceof StationEvent.Fault fault) {
      return Optional.of(new Notice(fault.message()));
    } else if (event instanceof StationEvent.OnLink on
        && on.event() instanceof TransferEvent.Finished finished) {
      return Optional.of(new File(on.peer(), sending, finished.result()));
    } else if (event instanceof StationEvent.OnLink on
        && on.event() instanceof TransferEvent.Chat chat) {
      return Optional.of(new Line(on.peer(), Text.decode(chat.line()), false));
    }
    return Optional.empty();
  }
}
