package org.hostbin.faults;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.base.Scheduler;
import org.hostbin.tnc.port.Port;

/**
 * One run of a program: its thread, its view of the disk and its port. Once it has ended, its
 * scheduled tasks no longer run and its files and ports are closed.
 */
final class ProcessRun implements Scheduler {
  final DiskView disk;

  private final Scheduler clock;
  private final Runnable onEnd;
  private final List<Port> ports = new ArrayList<>();
  private final Duration timePerWork;
  private Duration workClock = Duration.ZERO;
  private boolean ended;

  ProcessRun(Scheduler clock, Disk disk, boolean isSlow, Runnable onEnd) {
    timePerWork = Duration.ofSeconds(isSlow ? 40 : 0);
    this.clock = clock;
    this.disk = new DiskView(disk);
    this.onEnd = onEnd;
  }

  Port closeOnEnd(Port port) {
    ports.add(port);
    return port;
  }

  @Override
  public Duration now() {
    return clock.now();
  }

  @Override
  public Duration workClock() {
    workClock = workClock.plus(timePerWork);
    return workClock;
  }

  @Override
  public Scheduled schedule(Duration delay, Runnable task) {
    return clock.schedule(
        delay,
        () -> {
          try {
            if (!ended) {
              task.run();
            }
            if (disk.hasKilled()) {
              end();
            }
          } catch (DiskView.Killed killed) {
            end();
          }
        });
  }

  boolean hasEnded() {
    return ended;
  }

  void end() {
    if (!ended) {
      ended = true;
      disk.kill();
      ports.forEach(Port::close);
      onEnd.run();
    }
  }
}
