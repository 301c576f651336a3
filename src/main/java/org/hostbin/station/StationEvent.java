package org.hostbin.station;

import java.time.Duration;
import java.util.stream.Stream;
import org.hostbin.link.Route;
import org.hostbin.transfer.TransferEvent;

/** What a job tells its operator. {@code peer} is a callsign, or {@code direct}. */
public sealed interface StationEvent {
  /** The TNC is attached and answers to {@code mycall}. */
  record Ready(String mycall) implements StationEvent {}

  /** A call is being placed. */
  record Calling(Route route) implements StationEvent {}

  /** A link is up. */
  record Connected(String peer) implements StationEvent {}

  /** A link, or a call, has ended. */
  record Disconnected(String peer, String reason) implements StationEvent {}

  /** The job will call again after a pause. */
  record Retrying(int retry, int retries, Duration pause) implements StationEvent {}

  /** Something the operator should know. */
  record Notice(String message) implements StationEvent {}

  /** A fault in hostbin or in a plugin has cost this link, and no other. */
  record Fault(String peer, Throwable cause) implements StationEvent {
    public String message() {
      String place =
          Stream.of(cause.getStackTrace())
              .filter(frame -> !frame.getClassName().matches("(com\\.google|java)\\..*|.*\\.Turn"))
              .findFirst()
              .map(top -> " in " + top)
              .orElse("");
      return "Internal error on the link to %s: %s%s. Please report it to its author."
          .formatted(peer, cause, place);
    }
  }

  /** News from the transfer on a link, or text from its peer. */
  record OnLink(String peer, TransferEvent event) implements StationEvent {}
}
