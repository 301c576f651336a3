package org.hostbin.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.hostbin.kiss.KissSettings;
import org.hostbin.kiss.KissTnc;
import org.hostbin.port.Port;
import org.hostbin.port.PortAddress;
import org.hostbin.port.PortException;
import org.hostbin.port.Ports;
import org.hostbin.port.TracingPort;
import org.hostbin.settings.Profile;
import org.hostbin.time.RealScheduler;
import org.hostbin.time.Scheduler;

/** The threads, port and trace of one real run. Closing it ends them all. */
final class Rig<T> implements AutoCloseable {
  final CompletableFuture<T> outcome = new CompletableFuture<>();
  final RealScheduler driver = new RealScheduler("tnc", 1, outcome::completeExceptionally);
  final RealScheduler station = new RealScheduler("station", 1, outcome::completeExceptionally);
  private final PortAddress address;
  private final Optional<KissSettings> kiss;
  private final Optional<TraceFile> trace;

  Rig(TncOptions.Choice choice, Output output) {
    address = choice.address();
    kiss = choice.profile().flatMap(Profile::kiss);
    trace = choice.trace().map(file -> new TraceFile(file, output));
  }

  /** A port for the driver's thread that speaks host mode, whatever the device does. */
  Port openTnc() throws PortException {
    Port port = openPort(driver);
    return kiss.isPresent() ? new KissTnc(port, this::reopen, kiss.get(), driver) : port;
  }

  private void reopen(Consumer<Port> opened, Consumer<String> failed) {
    Runnable open =
        () -> {
          try {
            Port port = openPort(driver);
            driver.execute(() -> opened.accept(port));
          } catch (PortException failure) {
            driver.execute(() -> failed.accept(String.valueOf(failure.getMessage())));
          }
        };
    new ThreadFactoryBuilder()
        .setNameFormat("port-opener")
        .setDaemon(true)
        .build()
        .newThread(open)
        .start();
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
