package org.hostbin.serve;

import java.time.InstantSource;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.SharedFolder;
import org.hostbin.link.Callsign;
import org.hostbin.settings.ServePolicy;
import org.hostbin.station.Station;

/**
 * What an unattended station has, beyond any one link or TNC.
 *
 * @param software name and version, for callers who ask
 * @param calendar the real date; waits use the station's scheduler
 */
public record ServerContext(
    Callsign mycall,
    String software,
    ServePolicy policy,
    DownloadFolder downloads,
    Optional<SharedFolder> share,
    OutboxFolder outbox,
    InstantSource calendar,
    Consumer<LogEntry> log) {

  /** Inside the download folder, like the outbox. */
  public static final String LOG_FOLDER = "log";

  void notice(String message) {
    log.accept(new LogEntry.Notice(message));
  }

  /** The same station, with its events going to the log. */
  Station logging(Station station, boolean weCalled, BooleanSupplier sending) {
    return new Station(
        station.scheduler(),
        station.protocol(),
        station.silenceLimit(),
        station.peers(),
        station.typed(),
        event -> LogEntry.of(event, weCalled, sending.getAsBoolean()).ifPresent(log));
  }
}
