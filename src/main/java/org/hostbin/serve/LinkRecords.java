package org.hostbin.serve;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.radio.Connection;

/**
 * The {@link LinkRecord} of each connection. With none open, that of the last one is shown for a
 * while.
 */
final class LinkRecords {
  private static final Duration SHOWN_AFTER_END = Duration.ofMinutes(5);

  private final Scheduler scheduler;
  private final Alarm sampling;
  private final Map<Connection, LinkRecord> records = new LinkedHashMap<>();
  private long count;

  LinkRecords(Scheduler scheduler) {
    this.scheduler = scheduler;
    sampling = new Alarm(scheduler);
  }

  LinkRecord of(Connection connection) {
    if (!sampling.isSet()) {
      sampling.set(StationStatus.Sample.INTERVAL, this::takeSamples);
    }
    return records.computeIfAbsent(connection, any -> new LinkRecord(++count, connection));
  }

  void noteRemark(Connection connection, String message) {
    Optional.ofNullable(records.get(connection)).ifPresent(record -> record.remark = message);
  }

  void ended(Connection connection) {
    records.values().removeIf(one -> one.endedAt.isPresent());
    of(connection).endedAt = Optional.of(scheduler.now());
  }

  List<LinkRecord> open() {
    return records.values().stream().filter(one -> one.endedAt.isEmpty()).toList();
  }

  private void takeSamples() {
    open().forEach(LinkRecord::takeSample);
    if (!open().isEmpty()) {
      sampling.set(StationStatus.Sample.INTERVAL, this::takeSamples);
    }
  }

  List<StationStatus.Link> status() {
    Duration oldest = scheduler.now().minus(SHOWN_AFTER_END);
    records
        .values()
        .removeIf(one -> one.endedAt.filter(at -> at.compareTo(oldest) < 0).isPresent());
    return (open().isEmpty() ? records.values() : open()).stream().map(LinkRecord::status).toList();
  }
}
