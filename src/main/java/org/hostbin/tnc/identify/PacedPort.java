package org.hostbin.tnc.identify;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.port.Port;

/**
 * Writes one byte at a time, for trying a serial speed that may be too high. A slower receiver then
 * takes its last bits from the idle line, and so reads only values from {@code e0} up: never a CR
 * that would end a line, the number of a link channel, or KISS's frame mark.
 */
public final class PacedPort implements Port {
  /** Longer than a byte at 1200 baud, the lowest speed that is tried. */
  private static final Duration GAP = Duration.ofMillis(12);

  private record Write(Bytes oneByte, Runnable written) {}

  private final Port port;
  private final Alarm gap;
  private final Queue<Write> waiting = new ArrayDeque<>();
  private boolean isBusy;

  public PacedPort(Port port, Scheduler scheduler) {
    this.port = port;
    gap = new Alarm(scheduler);
  }

  @Override
  public String name() {
    return port.name();
  }

  @Override
  public void start(Receiver receiver) {
    port.start(receiver);
  }

  @Override
  public void write(Bytes bytes, Runnable written) {
    for (int i = 0; i < bytes.size(); i++) {
      waiting.add(new Write(bytes.slice(i, i + 1), i == bytes.size() - 1 ? written : () -> {}));
    }
    if (!isBusy) {
      writeNext();
    }
  }

  private void writeNext() {
    Write next = waiting.poll();
    isBusy = next != null;
    if (next != null) {
      port.write(
          next.oneByte(),
          () -> {
            gap.set(GAP, this::writeNext);
            next.written().run();
          });
    }
  }

  @Override
  public void close() {
    waiting.clear();
    gap.cancel();
    port.close();
  }
}
