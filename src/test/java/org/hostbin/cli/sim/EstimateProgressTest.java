package org.hostbin.cli.sim;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.hostbin.cli.Cli;
import org.hostbin.cli.output.Console;
import org.hostbin.cli.output.Output;
import org.hostbin.radio.Progress;
import org.junit.jupiter.api.Test;

class EstimateProgressTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private Duration now = Duration.ZERO;

  /** Twelve real seconds, with a report of progress in each tenth of a second. */
  private void simulate(boolean terminal, boolean json) {
    Console silent = Cli.silentConsole();
    Console console =
        new Console(
            silent.in(),
            new PrintWriter(out, true),
            new PrintWriter(err, true),
            terminal,
            silent.folders(),
            silent.onInterrupt());
    Ticker ticker =
        new Ticker() {
          @Override
          public long read() {
            return now.toNanos();
          }
        };
    EstimateProgress progress = new EstimateProgress(new Output(console, json), ticker);
    for (int step = 1; step <= 120; step++) {
      now = Duration.ofMillis(100L * step);
      progress.progress(null, new Progress("a", true, 200, 0, step, Duration.ofHours(step)));
    }
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void aScriptGetsAFewLinesOnStandardError() {
    simulate(false, true);
    assertThat(err.toString().lines())
        .containsExactly("Simulating: 25% (50 of 200 bytes)", "Simulating: 50% (100 of 200 bytes)");
  }

  @Test
  void aTerminalGetsOneLineThatIsRedrawn() {
    simulate(true, false);
    assertThat(err.toString()).startsWith("Simulating: 1%").contains("60%").containsOnlyOnce("\n");
  }
}
