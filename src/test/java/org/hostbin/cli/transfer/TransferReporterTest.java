package org.hostbin.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Optional;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.cli.output.Console;
import org.hostbin.cli.output.Output;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.testing.Content;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransferReporterTest {
  private static final String HOSTILE = "a\033]0;x\007\u009b2J\u202e\"";

  private final Connection link = mock(Connection.class);
  private final VirtualScheduler clock = new VirtualScheduler();
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private Listener reporter(boolean terminal, boolean json) {
    when(link.route()).thenReturn(Optional.of(Route.parse("N0CALL")));
    Console console =
        new Console(
            InputStream.nullInputStream(),
            new PrintWriter(out),
            new PrintWriter(err),
            terminal,
            null,
            null);
    return new TransferReporter(
        new Output(console, json),
        clock,
        TransferReporter.Role.CALLS,
        false,
        true,
        new HashMap<>());
  }

  private void transferAtHundredBytesASecond(Listener reporter) {
    reporter.started(link, new Progress("file", false, 100_000, 90_000, 90_000, Duration.ZERO));
    for (int position = 90_100; position <= 100_000; position += 100) {
      clock.advance(Duration.ofSeconds(1));
      reporter.progress(link, new Progress("file", false, 100_000, 90_000, position, clock.now()));
    }
  }

  @Test
  void elsewhereThanOnATerminalProgressIsAnOccasionalLine() {
    transferAtHundredBytesASecond(reporter(false, false));
    assertThat(err.toString().lines())
        .hasSize(5)
        .contains("file: 93000 of 100000 bytes (93%), 100 B/s, 1:10 left");
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void onATerminalItIsABarAboveTheLineBeingTyped() {
    Listener reporter = reporter(true, false);
    transferAtHundredBytesASecond(reporter);
    reporter.chat(link, Content.text("hi"));
    assertThat(err.toString())
        .contains(
            "\0337\033[A\rfile [##############--] 93% 93000/100000 100 B/s 1:10 left\033[K\0338")
        .containsPattern("\r\033\\[A\033\\[JN0CALL> hi\nfile \\[#{16}] 100%.*\n");
  }

  @ParameterizedTest(name = "json {0}")
  @ValueSource(booleans = {true, false})
  void nothingFromTheAirReachesTheScreenAsAControlSequence(boolean json) {
    Listener reporter = reporter(true, json);
    reporter.text(link, Bytes.ofUtf8(HOSTILE + "\r"));
    reporter.chat(link, Bytes.ofUtf8(HOSTILE));
    reporter.started(link, new Progress(HOSTILE, false, 9, 0, 0, Duration.ZERO));
    reporter.finished(
        link, new TransferResult(HOSTILE, 9, 0, 0, TransferResult.Outcome.REFUSED, HOSTILE), false);
    String withoutOurBar = (out.toString() + err).replace("\r\033[A\033[J", "");
    assertThat(withoutOurBar).matches("[ -~\r\n]+").contains("a^[]0;x^G<9B>2J<202E>");
  }

  @Test
  void aPromptWithoutALineEndIsShown() {
    reporter(false, false).text(link, Content.text("C:\\>"));
    clock.advance(Duration.ofSeconds(1));
    assertThat(err.toString().strip()).isEqualTo("N0CALL> C:\\>");
  }
}
