package org.hostbin.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.function.Consumer;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.cli.output.Console;
import org.hostbin.cli.output.Output;
import org.hostbin.data.Bytes;
import org.hostbin.station.StationEvent;
import org.hostbin.testing.Content;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReporterTest {
  private static final String HOSTILE = "a\033]0;x\007\u009b2J\u202e\"";

  private final VirtualScheduler clock = new VirtualScheduler();
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private Consumer<TransferEvent> reporter(boolean terminal, boolean json) {
    Console console =
        new Console(
            InputStream.nullInputStream(),
            new PrintWriter(out),
            new PrintWriter(err),
            terminal,
            null,
            null);
    TransferReporter reporter =
        new TransferReporter(new Output(console, json), clock, false, false);
    return event -> reporter.report(new StationEvent.OnLink("N0CALL", event));
  }

  private void transferAtHundredBytesASecond(Consumer<TransferEvent> reporter) {
    reporter.accept(new TransferEvent.Started("file", 100_000, 90_000));
    for (int position = 90_100; position <= 100_000; position += 100) {
      clock.advance(Duration.ofSeconds(1));
      reporter.accept(new TransferEvent.Progress(position));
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
    Consumer<TransferEvent> reporter = reporter(true, false);
    transferAtHundredBytesASecond(reporter);
    reporter.accept(new TransferEvent.Chat(Content.text("hi")));
    assertThat(err.toString())
        .contains(
            "\0337\033[A\rfile [##############--] 93% 93000/100000 100 B/s 1:10 left\033[K\0338")
        .containsPattern("\r\033\\[A\033\\[JN0CALL> hi\nfile \\[#{16}] 100%.*\n");
  }

  @ParameterizedTest(name = "json {0}")
  @ValueSource(booleans = {true, false})
  void nothingFromTheAirReachesTheScreenAsAControlSequence(boolean json) {
    Consumer<TransferEvent> reporter = reporter(true, json);
    reporter.accept(new TransferEvent.Said(Bytes.ofUtf8(HOSTILE + "\r")));
    reporter.accept(new TransferEvent.Chat(Bytes.ofUtf8(HOSTILE)));
    reporter.accept(new TransferEvent.Started(HOSTILE, 9, 0));
    reporter.accept(
        new TransferEvent.Finished(
            new TransferResult(HOSTILE, 9, 0, 0, TransferResult.Outcome.REFUSED, HOSTILE)));
    String withoutOurBar = (out.toString() + err).replace("\r\033[A\033[J", "");
    assertThat(withoutOurBar).matches("[ -~\r\n]+").contains("a^[]0;x^G<9B>2J<202E>");
  }

  @Test
  void aPromptWithoutALineEndIsShown() {
    reporter(false, false).accept(new TransferEvent.Said(Content.text("C:\\>")));
    clock.advance(Duration.ofSeconds(1));
    assertThat(err.toString().strip()).isEqualTo("N0CALL> C:\\>");
  }
}
