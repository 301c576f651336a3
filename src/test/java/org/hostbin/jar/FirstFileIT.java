package org.hostbin.jar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two new operators follow the README's "A first file". Each has an empty home folder, and a Dire
 * Wolf in a private network. Its configuration and every command are read from the README.
 */
class FirstFileIT {
  private static final Pattern INDENTED_BLOCK = Pattern.compile("(?m)(^ {4}.*\n)+");
  private static final Pattern ANSWERS = Pattern.compile("# answer (.*)");

  @RegisterExtension final Processes receiver = new Processes();
  @RegisterExtension final Processes sender = new Processes();
  @TempDir Path dir;

  @Test
  void theReadmeLeadsFromAnEmptyHomeToAFileAtTheOtherStation() throws IOException {
    String section =
        Files.readString(Path.of("README.md"))
            .replaceFirst("(?s).*?\n## A first file\n(.*?)\n## .*", "$1");
    List<String> blocks =
        INDENTED_BLOCK.matcher(section).results().map(MatchResult::group).toList();
    // The loop takes the place of the sound card and the PTT line.
    String modem = blocks.get(0).replaceAll("(?m)^ *((ADEVICE|PTT) .*\n)?", "");
    List<String> modems = List.of(modem.replace("N0CALL-1", "N0CALL-2"), modem);

    try (AudioLoop loop = new AudioLoop(List.of(receiver, sender), dir, 1200, modems)) {
      Processes.Running receiving = type(receiver, "receiver", blocks.get(1));
      Processes.Running sending = type(sender, "sender", blocks.get(2));
      sending.assertEnds(0);
      receiving.assertEnds(0);
      assertThat(receiving.output()).contains("Found a KISS modem");
      assertThat(sending.output()).contains("Found a KISS modem", "confirmed the checksum");
      assertThat(firstTransmitted(loop.log(1))).as("setup sent nothing").contains("SABM");
      assertThat(firstTransmitted(loop.log(0))).as("setup sent nothing").contains("UA");
    }
    assertThat(section).contains("`inbox/hello.txt`");
    assertThat(dir.resolve("receiver/inbox/hello.txt"))
        .isNotEmptyFile()
        .hasSameBinaryContentAs(dir.resolve("sender/hello.txt"));
  }

  private static String firstTransmitted(String direWolfLog) {
    return direWolfLog.lines().filter(line -> line.matches("\\[0[LH]].*")).findFirst().orElse("");
  }

  /** Runs the lines in a shell, and types the answers that a comment among them gives. */
  private Processes.Running type(Processes station, String name, String lines) throws IOException {
    Path home = Files.createDirectory(dir.resolve(name + "-home"));
    Path folder = Files.createDirectory(dir.resolve(name));
    Files.createSymbolicLink(folder.resolve("hostbin"), Path.of("hostbin").toAbsolutePath());
    Processes.Running shell =
        station.startWithInput(
            folder,
            List.of(
                "env",
                "-u",
                "XDG_CONFIG_HOME",
                "HOME=" + home,
                "JAVA_OPTS=-XX:TieredStopAtLevel=1",
                "sh",
                "-ec",
                lines));
    Matcher answers = ANSWERS.matcher(lines);
    try (OutputStream keyboard = shell.process().getOutputStream()) {
      if (answers.find()) {
        keyboard.write((answers.group(1).replace(", then ", "\n") + "\n").getBytes(UTF_8));
      }
    }
    return shell;
  }
}
