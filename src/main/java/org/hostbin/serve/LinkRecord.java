package org.hostbin.serve;

import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.hostbin.link.support.PeerNames;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Progress;
import org.hostbin.serve.StationStatus.Sample;

/** Keeps what has happened on one connection, for those who watch the station. */
final class LinkRecord {
  /** Ten minutes. */
  private static final int MAX_SAMPLES = 300;

  /** Bytes are acknowledged a burst at a time, so a rate is taken over the length of a burst. */
  private static final int SAMPLES_PER_RATE = 15;

  final long id;
  final Connection connection;
  String remark = "";
  Optional<Duration> endedAt = Optional.empty();

  private final Queue<Sample> samples = EvictingQueue.create(MAX_SAMPLES);
  private final Queue<Long> recentTotals = EvictingQueue.create(SAMPLES_PER_RATE);
  private Optional<Progress> transfer = Optional.empty();
  private long movedBytes;

  LinkRecord(long id, Connection connection) {
    this.id = id;
    this.connection = connection;
    recentTotals.add(0L);
  }

  void started(Progress start) {
    remark = "";
    transfer = Optional.of(start);
  }

  void progress(Progress now) {
    moveTo(now.position());
    transfer = Optional.of(now);
  }

  void finished(long position, long offset) {
    // A file that was there already has moved nothing, although its position is its end.
    if (position > offset) {
      moveTo(position);
    }
    transfer = Optional.empty();
  }

  private void moveTo(long position) {
    movedBytes += transfer.map(before -> Math.max(0, position - before.position())).orElse(0L);
  }

  void linkEnded(String reason) {
    remark = reason;
    transfer = Optional.empty();
  }

  void takeSample() {
    long seconds = Sample.INTERVAL.toSeconds() * recentTotals.size();
    samples.add(
        new Sample((movedBytes - recentTotals.element()) / seconds, connection.status().retries()));
    recentTotals.add(movedBytes);
  }

  StationStatus.Link status() {
    return new StationStatus.Link(
        id,
        PeerNames.nameOf(connection.route()),
        !connection.isIncoming(),
        connection.status().state(),
        remark,
        transfer,
        List.copyOf(samples));
  }
}
