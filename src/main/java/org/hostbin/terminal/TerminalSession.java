package org.hostbin.terminal;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOError;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.jspecify.annotations.Nullable;

/**
 * One run of the terminal, from start to {@code /quit}. Give {@link #listener} to the TNC, and the
 * TNC to {@link #run}. This package uses nothing of hostbin but its public API.
 */
public final class TerminalSession {
  /** Time enough for an abort and a disconnect to go out between the peer's bursts. */
  private static final Duration DISCONNECT_TIMEOUT = Duration.ofSeconds(30);

  final Screens screens = new Screens();

  private final TerminalSettings settings;
  private final Semaphore changes = new Semaphore(0);
  private final ScreenUpdater updater;
  private @Nullable Tnc tnc;
  private @Nullable CommandInterpreter interpreter;

  /** Null until the session quits; completes when the TNC is closed. */
  private @Nullable CompletableFuture<Void> shutdown;

  public TerminalSession(TerminalSettings settings) {
    this.settings = settings;
    updater = new ScreenUpdater(screens, settings, this::changed);
    settings.welcome().forEach(line -> screens.tellOperator(Line.Kind.PLAIN, line));
  }

  public Listener listener() {
    return updater;
  }

  /**
   * How a session ended.
   *
   * @param tncFailure why the TNC was lost, if it was
   * @param scriptFailed whether the plain display was in use, as for a script, and showed an error
   */
  public record End(Optional<String> tncFailure, boolean scriptFailed) {}

  /** Returns when the operator has quit and the TNC is closed. */
  public End run(Tnc opened, TerminalDisplay display) {
    attach(opened);
    try (opened) {
      display.run(this);
    } catch (IOException | IOError terminalGone) {
      // The links have been closed properly all the same, and there is nobody to tell.
    }
    synchronized (screens) {
      return new End(
          Optional.of(screens.tncFailure).filter(failure -> !failure.isEmpty()),
          display instanceof PlainDisplay && screens.hadError);
    }
  }

  void attach(Tnc opened) {
    synchronized (screens) {
      tnc = opened;
      screens.mycall = opened.mycall().toString();
      interpreter = new CommandInterpreter(screens, opened, settings, this::withLock, this::quit);
    }
  }

  private void withLock(Runnable change) {
    synchronized (screens) {
      change.run();
      changed();
    }
  }

  private void changed() {
    changes.drainPermits();
    changes.release();
  }

  boolean awaitChange(Duration timeout) {
    return Uninterruptibles.tryAcquireUninterruptibly(changes, timeout);
  }

  Completer completer() {
    return new Completer(screens.heard, settings.paths());
  }

  void enter(String line) {
    withLock(() -> requireNonNull(interpreter).enter(line));
  }

  /**
   * Disconnects all links and ends the session. Any thread may call it once {@link #run} has begun.
   * A second call does not wait for the peers.
   */
  public void quit() {
    withLock(
        () -> {
          if (shutdown == null
              && screens.channels.stream().anyMatch(channel -> channel.connection != null)) {
            screens.tellOperator(
                Line.Kind.NOTICE, "Disconnecting. /quit again to leave without waiting.");
          }
          if (tnc != null) {
            shutdown = tnc.leave(shutdown == null ? DISCONNECT_TIMEOUT : Duration.ZERO);
          }
        });
  }

  /**
   * Quits at the end of piped input, allowing ten minutes for the queued lines to be delivered.
   * Unlike {@link #quit}, calling it again changes nothing.
   */
  void quitAfterScript() {
    shutdown = shutdown == null ? requireNonNull(tnc).leave(Duration.ofMinutes(10)) : shutdown;
  }

  boolean isOver() {
    synchronized (screens) {
      return shutdown != null && shutdown.isDone();
    }
  }
}
