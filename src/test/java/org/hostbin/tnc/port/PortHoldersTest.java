package org.hostbin.tnc.port;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class PortHoldersTest {
  @ParameterizedTest(name = "started by {0}")
  @CsvSource({"env, false", "setsid, true"})
  void onlyAHolderInAnotherProcessGroupCounts(String starter, boolean counts, @TempDir Path dir)
      throws IOException {
    Path device = Files.createFile(dir.resolve("tty")).toRealPath();
    Process holder =
        new ProcessBuilder(starter, "sh", "-c", "exec 3<tty; echo; read line")
            .directory(dir.toFile())
            .start();
    try {
      assertThat(holder.getInputStream().read()).as("it has the file open").isEqualTo('\n');
      assertThat(PortHolders.find(device).orElse("none"))
          .endsWith(counts ? "(process " + holder.pid() + ")" : "none");
    } finally {
      holder.destroyForcibly();
    }
  }
}
