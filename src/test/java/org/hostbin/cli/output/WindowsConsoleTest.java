package org.hostbin.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.hostbin.data.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowsConsoleTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "Java 17, sun.stdout.encoding=cp850 sun.stderr.encoding=cp850, IBM850, IBM850, IBM850",
    "output to a file, sun.stderr.encoding=cp866, windows-1252, IBM866, IBM866",
    "chcp 65001, sun.stdout.encoding=cp65001 sun.stderr.encoding=cp65001, UTF-8, UTF-8, UTF-8",
    "Java 21, stdout.encoding=cp437 stderr.encoding=Cp1252, IBM437, windows-1252, IBM437",
    "Java 25, stdout.encoding=Cp1252 stdin.encoding=cp852, windows-1252, windows-1252, IBM852",
    "unknown page, sun.stdout.encoding=cp720x, windows-1252, windows-1252, windows-1252"
  })
  void eachStreamHasTheCodePageOfWhatItIsJoinedTo(
      String situation, String set, Charset out, Charset err, Charset typed) {
    Map<String, String> properties =
        Splitter.on(' ').withKeyValueSeparator('=').split("native.encoding=Cp1252 " + set);
    assertThat(ConsoleCharsets.of(key -> properties.getOrDefault(key, "")))
        .isEqualTo(new ConsoleCharsets(out, err, typed));
  }

  @Test
  void typedLinesBecomeUtf8AndAPipedUtf8LineStays() throws IOException {
    Bytes inCodePage850 = Bytes.of('G', 'r', 0x81, 0xe1, 'e', '\r', '\n');
    Bytes input = inCodePage850.concat(Bytes.ofUtf8("Grüße\r\n")).concat(Bytes.of(0x8e));
    try (InputStream lines =
        new CodePageInput(new ByteArrayInputStream(input.toArray()), Charset.forName("IBM850"))) {
      assertThat(new String(lines.readAllBytes(), UTF_8)).isEqualTo("Grüße\r\nGrüße\r\nÄ");
    }
  }

  @ParameterizedTest(name = "Windows {0}: {1}")
  @CsvSource({"true, INT, 1", "true, TERM, 2", "false, TERM, 1", "false, HUP, 1"})
  void onlyClosingAWindowLeavesWithoutWaiting(boolean isWindows, String signal, int expected) {
    Map<String, Runnable> handlers = new HashMap<>();
    AtomicInteger interrupts = new AtomicInteger();
    ProcessSignals.onInterrupt(interrupts::incrementAndGet, isWindows, handlers::put);
    handlers.get(signal).run();
    assertThat(interrupts).hasValue(expected);
  }
}
