package org.hostbin.live;

import java.time.Duration;
import java.util.Optional;
import org.hostbin.base.Scheduler;
import org.hostbin.radio.Progress;
import org.hostbin.transfer.TransferEvent;
import org.jspecify.annotations.Nullable;

/** Makes {@link Progress} of the events of one transfer after another. */
public final class ProgressMeter {
  private final Scheduler clock;
  private @Nullable Progress start;
  private Duration startedAt = Duration.ZERO;

  public ProgressMeter(Scheduler clock) {
    this.clock = clock;
  }

  public Progress start(TransferEvent.Started started, boolean sending) {
    long offset = started.offset();
    startedAt = clock.now();
    start = new Progress(started.name(), sending, started.length(), offset, offset, Duration.ZERO);
    return start;
  }

  /** Empty between two files. */
  public Optional<Progress> at(long position) {
    Duration elapsed = clock.now().minus(startedAt);
    return Optional.ofNullable(start)
        .map(p -> new Progress(p.name(), p.sending(), p.length(), p.offset(), position, elapsed));
  }

  public void stop() {
    start = null;
  }
}
