package org.hostbin.station;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.base.Scheduler;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.settings.PeerSettings;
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
  public static final Duration USUAL_SILENCE_LIMIT =
      org.hostbin.settings.Config.USUAL_SILENCE_LIMIT;

  /** A station whose errands choose their protocols and bring their own lines. */
  public static Station withoutKeyboard(
      Scheduler scheduler,
      Duration silenceLimit,
      Function<Optional<Callsign>, PeerSettings> peers,
      Consumer<StationEvent> events) {
    return new Station(scheduler, BinProtocol.USUAL, silenceLimit, peers, new TypedLines(), events);
  }

  void notice(String message) {
    events.accept(new StationEvent.Notice(message));
  }

  /** For a link that the job has no use for. */
  void turnAway(Link link) {
    notice("Closing another link, to " + Conversation.peerOf(link) + ".");
    link.close();
  }
}
