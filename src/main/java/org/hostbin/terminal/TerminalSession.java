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
 * One sitting of the operator at the terminal. Give {@link #listener} to the TNC, and the TNC to
 * {@link #run}. This package uses nothing of hostbin but its public API.
 */
public final class TerminalSession {
  /** Time enough for an abort and a disconnect to go out between the peer's bursts. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  final Screens screens = new Screens();

  private final TerminalSettings preferences;
  private final Semaphore changes = new Semaphore(0);
  private final ScreenUpdater events;
  private @Nullable Tnc tnc;
  private @Nullable CommandInterpreter commands;
  private @Nullable CompletableFuture<Void> left;

  public TerminalSession(TerminalSettings preferences) {
    this.preferences = preferences;
    events = new ScreenUpdater(screens, preferences, this::changed);
    preferences.welcome().forEach(line -> screens.answer(Line.Kind.PLAIN, line));
  }

  public Listener listener() {
    return events;
  }

  /**
   * How a sitting ended.
   *
   * @param tncFailure why the TNC was lost, if it was
   * @param scriptFailed there were plain lines, and an error among them
   */
  public record End(Optional<String> tncFailure, boolean scriptFailed) {}

  /** Returns when the TNC has been left. */
  public End run(Tnc opened, TerminalDisplay face) {
    use(opened);
    try (opened) {
      face.run(this);
    } catch (IOException | IOError terminalGone) {
      // The links have been closed properly all the same, and there is nobody to tell.
    }
    synchronized (screens) {
      return new End(
          Optional.of(screens.failure).filter(failure -> !failure.isEmpty()),
          face instanceof PlainDisplay && screens.hadError);
    }
  }

  void use(Tnc opened) {
    synchronized (screens) {
      tnc = opened;
      screens.mycall = opened.mycall().toString();
      commands = new CommandInterpreter(screens, opened, preferences, this::withLock, this::quit);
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

  boolean awaitChange(Duration patience) {
    return Uninterruptibles.tryAcquireUninterruptibly(changes, patience);
  }

  Completer completer() {
    return new Completer(screens.heard, preferences.paths());
  }

  void enter(String line) {
    withLock(() -> requireNonNull(commands).enter(line));
  }

  /**
   * Any thread may call it once {@link #run} has begun. A second call does not wait for the peers.
   */
  public void quit() {
    withLock(
        () -> {
          if (left == null
              && screens.channels.stream().anyMatch(channel -> channel.connection != null)) {
            screens.answer(
                Line.Kind.NOTICE, "Disconnecting. /quit again to leave without waiting.");
          }
          if (tnc != null) {
            left = tnc.leave(left == null ? PATIENCE : Duration.ZERO);
          }
        });
  }

  /** For a script, whose last lines deserve all the time they need. */
  void quitOnce() {
    left = left == null ? requireNonNull(tnc).leave(Duration.ofMinutes(10)) : left;
  }

  boolean isOver() {
    synchronized (screens) {
      return left != null && left.isDone();
    }
  }
}
