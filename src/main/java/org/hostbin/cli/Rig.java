package org.hostbin.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.hostbin.base.RealScheduler;
import org.hostbin.live.Wiring;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;

/** The threads, port and trace of one real run. Closing it ends them all. */
final class Rig<T> implements AutoCloseable {
  final CompletableFuture<T> outcome = new CompletableFuture<>();
  final RealScheduler driver = new RealScheduler("tnc", 1, outcome::completeExceptionally);
  final RealScheduler station = new RealScheduler("station", 1, outcome::completeExceptionally);
  final Wiring wiring;

  private final Optional<TraceFile> trace;

  Rig(TncOptions.Choice choice, Output output) {
    trace = choice.trace().map(file -> new TraceFile(file, output::note));
    wiring = choice.wiring(trace);
  }

  /** A port for the driver's thread. */
  Port openTnc() throws PortException {
    return wiring.openTnc(driver);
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
