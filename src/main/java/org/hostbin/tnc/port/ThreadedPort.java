package org.hostbin.tnc.port;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.hostbin.base.IoErrors;
import org.hostbin.data.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Gives a blocking device a reading and a writing thread, so that it never blocks {@code owner},
 * the thread that uses the port.
 */
final class ThreadedPort implements Port {
  private static final int READ_BYTES = 4096;
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(2);

  private final String name;
  private final Device device;
  private final Executor owner;
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setNameFormat("port-writer").setDaemon(true).build());

  /**
   * Lets only one read wait for the owner's thread at a time. Further input stays in the system's
   * buffer, which bounds our memory.
   */
  private final Semaphore ownerIsReady = new Semaphore(1);

  private @Nullable Receiver receiver;
  private volatile boolean closed;
  private volatile @Nullable IOException writeFailure;

  ThreadedPort(String name, Device device, Executor owner) {
    this.name = name;
    this.device = device;
    this.owner = owner;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void start(Receiver receiver) {
    this.receiver = receiver;
    Thread reader = new Thread(this::readUntilLost, "port-reader");
    reader.setDaemon(true);
    reader.start();
  }

  private void readUntilLost() {
    byte[] buffer = new byte[READ_BYTES];
    IOException failure;
    try {
      int count = 0;
      while (!closed && count >= 0 && (count > 0 || writeFailure == null)) {
        count = device.read(buffer);
        if (count > 0) {
          deliver(Bytes.copyOf(buffer, 0, count));
        }
      }
      // A failed write is reported only now, so that the last bytes from the other end are still
      // delivered.
      failure = writeFailure;
    } catch (IOException readFailure) {
      failure = readFailure;
    }
    boolean orderly = failure == null;
    String reason = failure == null ? "the other end closed it" : IoErrors.reason(failure);
    owner.execute(() -> reportLost(reason, orderly));
  }

  private void deliver(Bytes bytes) {
    ownerIsReady.acquireUninterruptibly();
    owner.execute(
        () -> {
          ownerIsReady.release();
          if (!closed) {
            requireNonNull(receiver).received(bytes);
          }
        });
  }

  private void reportLost(String reason, boolean orderly) {
    if (!closed) {
      close();
      requireNonNull(receiver).lost(reason, orderly);
    }
  }

  @Override
  public void write(Bytes bytes, Runnable written) {
    if (writer.isShutdown()) {
      return;
    }
    writer.execute(
        () -> {
          try {
            device.write(bytes.toArray());
            owner.execute(written);
          } catch (IOException failure) {
            writeFailure = failure;
          }
        });
  }

  /**
   * Blocks until the writes have drained or timed out. That is harmless here, because the owner's
   * thread has no other work left.
   */
  @Override
  public void finish(Runnable finished) {
    if (!writer.isShutdown()) {
      writer.execute(device::drain);
    }
    writer.shutdown();
    if (!Uninterruptibles.awaitTerminationUninterruptibly(writer, DRAIN_TIMEOUT)) {
      writer.shutdownNow();
    }
    Port.super.finish(finished);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      ownerIsReady.release();
      device.close();
      writer.shutdown();
    }
  }
}
