package org.hostbin.station;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.link.Callsign;
import org.hostbin.time.Scheduler;
import org.hostbin.transfer.TransferProtocol;

/**
 * What all jobs of one station share. Everything in this package runs on its scheduler.
 *
 * @param silenceLimit how long a peer may make no progress before its transfer is given up
 * @param peers is given the peer's callsign, or nothing on a direct link
 * @param typed lines from the operator that have not been sent yet
 */
public record Station(
    Scheduler scheduler,
    TransferProtocol protocol,
    Duration silenceLimit,
    Function<Optional<Callsign>, PeerSettings> peers,
    TypedLines typed,
    Consumer<StationEvent> events) {
  /** A full window takes a minute at 300 baud, and may have to be repeated several times. */
  public static final Duration USUAL_SILENCE_LIMIT = Duration.ofMinutes(5);
}
