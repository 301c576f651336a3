package org.hostbin.tnc.port;

import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.jspecify.annotations.Nullable;

/** One end of a cable that exists only in memory. Both ends belong to the same scheduler. */
public final class MemoryPort implements Port {
  private final String name;
  private final Scheduler scheduler;
  private final MemoryPort farEnd;
  private @Nullable Receiver receiver;
  private boolean closed;

  public MemoryPort(String name, Scheduler scheduler) {
    this.name = name;
    this.scheduler = scheduler;
    farEnd = new MemoryPort(name, scheduler, this);
  }

  private MemoryPort(String name, Scheduler scheduler, MemoryPort farEnd) {
    this.name = name;
    this.scheduler = scheduler;
    this.farEnd = farEnd;
  }

  public MemoryPort farEnd() {
    return farEnd;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void start(Receiver receiver) {
    this.receiver = receiver;
  }

  @Override
  public void write(Bytes bytes, Runnable written) {
    if (!closed) {
      toFarEnd(far -> far.received(bytes));
      scheduler.execute(written);
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      toFarEnd(far -> far.lost("the other end closed it", true));
    }
  }

  private void toFarEnd(Consumer<Receiver> delivery) {
    scheduler.execute(
        () -> {
          if (!farEnd.closed && farEnd.receiver != null) {
            delivery.accept(farEnd.receiver);
          }
        });
  }
}
