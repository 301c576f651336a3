package org.hostbin.cli;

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

/** A short stretch of {@link Endurance}. */
class EnduranceTest {
  @TempDir Path dir;

  @BeforeEach
  void needsLinux() {
    Needs.require(Files.exists(Path.of("/proc/self/fd")), "Linux, to count open files");
  }

  @Test
  void everyKindOfCallerLeavesNoLinkOrFileOpen() throws IOException {
    Endurance soak = new Endurance(dir);
    soak.run(Duration.ofHours(4));

    assertThat(soak.visitors.visits).isGreaterThan(15);
    assertThat(soak.visitors.outcomes).contains(Outcome.VERIFIED, Outcome.BROKEN);
    assertThat(soak.happenings.count("Ready")).isEqualTo(2);
    assertThat(soak.happenings.count("Disconnected"))
        .isGreaterThanOrEqualTo(soak.happenings.count("Connected"));
    assertThat(Endurance.openFiles(dir.toRealPath().toString())).isZero();
  }

  private static long portThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("port-"))
        .count();
  }

  @Test
  void aLostPortLeavesNoThreadOrSocketBehind() throws Exception {
    try (Replugs replugs = new Replugs(dir)) {
      long threads = portThreads();
      long sockets = Endurance.openFiles("socket:");
      replugs.once();
      Await.until(
          "the old port is gone",
          () -> portThreads() <= threads && Endurance.openFiles("socket:") <= sockets);
    }
  }
}
