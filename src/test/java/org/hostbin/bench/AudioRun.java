package org.hostbin.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.data.Bytes;
import org.hostbin.jar.AudioLoop;
import org.hostbin.jar.Processes;
import org.hostbin.testing.Await;

/**
 * One file between two packaged programs on Dire Wolf modems, timed as {@code estimate} times it.
 */
record AudioRun(double seconds, int repeatedFrames, double estimatedSeconds) {
  static AudioRun of(Bytes content) throws IOException {
    Path dir = Files.createTempDirectory("hostbin-benchmark");
    try (Processes processes = new Processes();
        AudioLoop loop = new AudioLoop(processes, dir)) {
      Files.write(dir.resolve("file"), content.toArray());
      Processes.Running estimate = processes.hostbin(dir, "estimate file --profile kiss --json");
      estimate.assertEnds(0);
      processes
          .hostbin(dir, "receive --dir in --mycall N0CALL-2" + AudioLoop.SECOND_KISS)
          .awaitOutput("Waiting for a call");
      Processes.Running sender =
          processes.hostbin(
              dir, "send N0CALL-2 file --json --mycall N0CALL-1" + AudioLoop.FIRST_KISS);
      sender.awaitOutput("\"calling\"");
      long start = System.nanoTime();
      while (!sender.output().contains("\"event\":\"file\"")) {
        int known = sender.output().length();
        Await.until("it reports progress", () -> sender.output().length() > known);
      }
      double seconds = (System.nanoTime() - start) / 1e9;
      sender.assertEnds(0);
      assertThat(dir.resolve("in/file")).hasBinaryContent(content.toArray());
      JsonObject estimated = JsonParser.parseString(estimate.output()).getAsJsonObject();
      return new AudioRun(
          seconds, loop.repeatedFrames(), estimated.get("air_seconds").getAsDouble());
    } finally {
      MoreFiles.deleteRecursively(dir, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
