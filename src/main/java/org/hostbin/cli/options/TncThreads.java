package org.hostbin.cli.options;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.hostbin.base.RealScheduler;
import org.hostbin.cli.output.Output;
import org.hostbin.factory.PortFactory;

/**
 * What a command needs to run in real time: the TNC driver's thread, the station's thread, a way to
 * open the port, and the trace file. Closing it stops both threads and closes the trace.
 */
public final class TncThreads<T> implements AutoCloseable {
  public final CompletableFuture<T> outcome = new CompletableFuture<>();
  public final RealScheduler driver = new RealScheduler("tnc", 1, outcome::completeExceptionally);
  public final RealScheduler station =
      new RealScheduler("station", 1, outcome::completeExceptionally);
  public final PortFactory portFactory;

  private final Optional<TraceFile> trace;

  public TncThreads(TncOptions.Resolved resolved, Output output) {
    resolved.warnings().forEach(output::warnOnce);
    trace = resolved.trace().map(file -> new TraceFile(file, output::note));
    portFactory = resolved.portFactory(trace);
  }

  /** Waits for {@link #outcome}, and rethrows any exception that escaped from either thread. */
  public T await() {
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
