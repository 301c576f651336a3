package org.hostbin.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.hostbin.testing.Await;
import org.hostbin.testing.Needs;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A short stretch of {@link Soak}. */
class SoakTest {
  @TempDir Path dir;

  @BeforeEach
  void needsLinux() {
    Needs.require(Files.exists(Path.of("/proc/self/fd")), "Linux, to count open files");
  }

  @Test
  void everyKindOfCallerLeavesNoLinkOrFileOpen() throws IOException {
    Soak soak = new Soak(dir);
    soak.run(Duration.ofHours(4));

    assertThat(soak.callers.calls).isGreaterThan(15);
    assertThat(soak.callers.outcomes).contains(Outcome.VERIFIED, Outcome.BROKEN);
    assertThat(soak.logEntryCounts.count("Ready")).isEqualTo(2);
    assertThat(soak.logEntryCounts.count("Disconnected"))
        .isGreaterThanOrEqualTo(soak.logEntryCounts.count("Connected"));
    assertThat(Soak.openFiles(dir.toRealPath().toString())).isZero();
  }

  private static long portThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("port-"))
        .count();
  }

  @Test
  void aLostPortLeavesNoThreadOrSocketBehind() throws Exception {
    try (PortLossRun portLoss = new PortLossRun(dir)) {
      long threads = portThreads();
      long sockets = Soak.openFiles("socket:");
      portLoss.dropPortAndAwaitReopen();
      Await.until(
          "the old port is gone",
          () -> portThreads() <= threads && Soak.openFiles("socket:") <= sockets);
    }
  }
}
