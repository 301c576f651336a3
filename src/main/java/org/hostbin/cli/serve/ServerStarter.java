package org.hostbin.cli.serve;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.base.Scheduler;
import org.hostbin.serve.Server;
import org.hostbin.serve.StationControl;
import org.jspecify.annotations.Nullable;

/**
 * Starts the server, and with {@code --wait-for-tnc} starts it anew until its TNC is there. Once a
 * TNC has worked, the server itself opens it again. All methods belong to the server's thread.
 */
final class ServerStarter {
  /** Like {@link Server#end}. */
  final CompletableFuture<Optional<String>> end = new CompletableFuture<>();

  private final Supplier<Server> startServer;
  private final boolean waitsForTnc;
  private final Consumer<String> notices;
  private final Alarm nextStart;
  private final Backoff pauses = new Backoff(Duration.ofSeconds(2), 2, Duration.ofSeconds(30));
  private @Nullable Server running;
  private @Nullable StationControl control;
  private String lastFailure = "";

  ServerStarter(
      Supplier<Server> startServer,
      boolean waitsForTnc,
      Consumer<String> notices,
      Scheduler scheduler) {
    this.startServer = startServer;
    this.waitsForTnc = waitsForTnc;
    this.notices = notices;
    nextStart = new Alarm(scheduler);
  }

  void start() {
    running = startServer.get();
    control = running.control;
    CompletableFuture<?> unused = running.end.thenAccept(this::ended);
  }

  /** Between two starts this is the control of the server that failed, which shows the reason. */
  StationControl control() {
    return requireNonNull(control);
  }

  private void ended(Optional<String> tncFailure) {
    running = null;
    if (tncFailure.isEmpty() || !waitsForTnc) {
      end.complete(tncFailure);
      return;
    } else if (!tncFailure.get().equals(lastFailure)) {
      lastFailure = tncFailure.get();
      notices.accept("No TNC yet, and trying again: " + lastFailure);
    }
    nextStart.set(pauses.next(), this::start);
  }

  void stop() {
    nextStart.cancel();
    if (running == null) {
      end.complete(Optional.empty());
    } else {
      running.stop();
    }
  }
}
