package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** File names as people have them, between two packaged programs, in two locales. */
class NamesIT {
  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  /** A shell handles the names, since this test's own Java may be unable to spell them. */
  private Processes.Running shell(String script) throws IOException {
    Path file = Files.writeString(Files.createTempFile(dir, "script", ".sh"), script);
    return processes.start(dir, List.of("sh", file.toString()));
  }

  @ParameterizedTest(name = "LC_ALL={0}, receiver by the launcher: {1}")
  @CsvSource({"C, true, Grüße.txt", "C, false, Gru_e.txt"})
  void arriveWhole(String locale, boolean launcher, String umlauts) throws IOException {
    processes.pty(dir.resolve("ttyA"), "PTY,raw,echo=0,link=ttyB");
    String start =
        "export LC_ALL=%s LANG=%1$s JAVA_OPTS='%s'; exec ".formatted(locale, Processes.SHORT_RUN);
    String viaLauncher = "'" + Path.of("hostbin").toAbsolutePath() + "'";
    String viaJar = "'" + Processes.JAVA + "' $JAVA_OPTS -jar '" + Processes.JAR + "'";
    Processes.Running receiver =
        shell(
            start
                + (launcher ? viaLauncher : viaJar)
                + " receive --profile direct --port ttyB --dir in");
    receiver.awaitOutput("Connected");
    shell(
            "mkdir out; echo 1 >'out/my map #2.txt'; echo 2 >out/Grüße.txt; echo 3 >out/%s.txt\n"
                    .formatted("n".repeat(196))
                + start
                + viaLauncher
                + " send --profile direct --port ttyA out/*")
        .assertEnds(0);
    receiver.assertEnds(0);

    Processes.Running check =
        shell("cat 'in/my map #2.txt' in/%s in/%s.txt".formatted(umlauts, "n".repeat(196)));
    check.assertEnds(0);
    assertThat(check.output()).isEqualTo("1\n2\n3\n");
  }

  @Test
  void theBareJarInTheCLocaleSaysWhatToSet() throws IOException {
    Processes.Running sender =
        shell(
            "echo >Grüße; LC_ALL=C exec '%s' -jar '%s' estimate Grüße"
                .formatted(Processes.JAVA, Processes.JAR));
    sender.assertEnds(2);
    assertThat(sender.output()).contains("set LC_ALL=C.UTF-8");
  }
}
