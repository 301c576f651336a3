package org.hostbin.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.cli.output.JsonLine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogbookTest {
  @TempDir Path dir;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void itKeepsTwoFilesOfWholeLines() throws IOException {
    Logbook logbook = new Logbook(dir, warnings::add);
    for (int i = 0; i < 700; i++) {
      logbook.add(JsonLine.event("text").with("text", "\n\033" + "x".repeat(10_000)).with("n", i));
    }
    assertThat(dir.toFile().listFiles())
        .hasSize(2)
        .allMatch(file -> file.length() < Logbook.MAX_BYTES + 11_000);
    assertThat(Files.readAllLines(dir.resolve("logbook.jsonl")))
        .allMatch(line -> JsonParser.parseString(line).isJsonObject())
        .last()
        .asString()
        .endsWith("699}");
  }

  @Test
  void itWarnsOnceAndWritesAgainWhenItCan() throws IOException {
    Path blocker = Files.createFile(dir.resolve("log"));
    Logbook logbook = new Logbook(blocker, warnings::add);
    logbook.add(JsonLine.event("one"));
    logbook.add(JsonLine.event("two"));
    Files.delete(blocker);
    logbook.add(JsonLine.event("three"));
    assertThat(warnings).hasSize(1);
    assertThat(Files.readAllLines(blocker.resolve("logbook.jsonl")))
        .containsExactly("{\"event\":\"three\"}");
  }
}
