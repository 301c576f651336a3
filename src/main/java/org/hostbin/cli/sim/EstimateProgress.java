package org.hostbin.cli.sim;

import com.google.common.base.Stopwatch;
import com.google.common.base.Ticker;
import java.time.Duration;
import org.hostbin.cli.output.Output;
import org.hostbin.data.Text;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;

/**
 * Shows on standard error how far {@code estimate} has come. It goes by the real clock, since the
 * simulated one runs through hours, and stays silent if the answer comes quickly.
 */
final class EstimateProgress implements Listener {
  private static final Duration REDRAW_INTERVAL = Duration.ofMillis(250);
  private static final Duration LINE_INTERVAL = Duration.ofSeconds(5);

  private final Output output;
  private final Stopwatch running;
  private boolean namesFile;
  private Duration lastShown = Duration.ZERO;

  EstimateProgress(Output output, Ticker realTime) {
    this.output = output;
    running = Stopwatch.createStarted(realTime);
  }

  /** With several files the figures begin again for each, so the line says which it is. */
  EstimateProgress namingEachFile(boolean names) {
    namesFile = names;
    return this;
  }

  @Override
  public void progress(Connection connection, Progress progress) {
    Duration now = running.elapsed();
    Duration interval = output.hasStatusLine() ? REDRAW_INTERVAL : LINE_INTERVAL;
    if (now.minus(lastShown).compareTo(interval) < 0) {
      return;
    }
    lastShown = now;
    String line =
        "Simulating%s: %s%% (%s of %s bytes)"
            .formatted(
                namesFile ? " " + Text.printable(progress.name()) : "",
                progress.percent(),
                progress.position(),
                progress.length());
    if (output.hasStatusLine()) {
      output.status(line);
    } else {
      output.note(line);
    }
  }
}
