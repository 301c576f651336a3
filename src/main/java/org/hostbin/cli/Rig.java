package org.hostbin.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.hostbin.port.Port;
import org.hostbin.port.PortAddress;
import org.hostbin.port.PortException;
import org.hostbin.port.Ports;
import org.hostbin.port.TracingPort;
import org.hostbin.time.RealScheduler;
import org.hostbin.time.Scheduler;

/** The threads, port and trace of one real run. Closing it ends them all. */
final class Rig<T> implements AutoCloseable {
  final CompletableFuture<T> outcome = new CompletableFuture<>();
  final RealScheduler driver = new RealScheduler("tnc", 1, outcome::completeExceptionally);
  final RealScheduler station = new RealScheduler("station", 1, outcome::completeExceptionally);
  private final PortAddress address;
  private final Optional<TraceFile> trace;

  Rig(TncOptions.Choice choice, Output output) {
    address = choice.address();
    trace = choice.trace().map(file -> new TraceFile(file, output));
  }

  Port openPort(Scheduler owner) throws PortException {
    Port port = Ports.open(address, owner);
    return trace.isPresent() ? new TracingPort(port, trace.get()) : port;
  }

  /** Waits for {@link #outcome}, and throws whatever a thread died of. */
  T await() {
    try {
      return outcome.join();
    } catch (CompletionException crash) {
      Throwables.throwIfUnchecked(requireNonNull(crash.getCause()));
      throw crash;
    }
  }

  @Override
  public void close() {
    driver.close();
    station.close();
    trace.ifPresent(TraceFile::close);
  }
}
