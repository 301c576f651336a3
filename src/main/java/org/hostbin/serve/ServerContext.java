package org.hostbin.serve;

import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.SharedFolder;
import org.hostbin.link.Callsign;
import org.hostbin.settings.ServePolicy;
import org.hostbin.transfer.TransferProtocol;

/**
 * The folders, limits and log of an unattended station, which all of its callers share.
 *
 * @param software name and version, for callers who ask
 * @param protocols those that a caller may use, plugins included
 * @param calendar gives the date for the log and the heard list; timers use the station's thread
 */
public record ServerContext(
    Callsign mycall,
    String software,
    ServePolicy policy,
    DownloadFolder downloads,
    Optional<SharedFolder> share,
    OutboxFolder outbox,
    List<TransferProtocol> protocols,
    InstantSource calendar,
    Consumer<LogEntry> log) {

  void notice(String message) {
    log.accept(new LogEntry.Notice(message));
  }
}
