package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Thorough;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * The packaged program and library at both ends of Dire Wolf's own link layer, over audio at 9600
 * baud.
 */
@Thorough("audio through Dire Wolf in real time")
class DireWolfAgwIT {
  private static final Bytes UPLOAD = Content.random(4000, 1);
  private static final Bytes DOWNLOAD = Content.random(4000, 2);
  private static final String CALLER =
      " --mycall N0CALL-1 --profile agw --port tcp://127.0.0.1:18000";

  private static final String LIBRARY_PROGRAM =
      """
      import java.nio.file.Path;
      import org.hostbin.*;
      import org.hostbin.link.*;
      import org.hostbin.radio.*;

      class Send {
        public static void main(String[] args) throws Exception {
          Hostbin hostbin = new Hostbin().profile("agw");
          try (Tnc tnc = hostbin.open("tcp://127.0.0.1:18000", Callsign.parse("N0CALL-3"))) {
            Connection link = tnc.call(Call.to(Route.parse("N0CALL-2")));
            System.out.println(link.send(Path.of("Send.java"), Protocols.bin()).join().outcome());
          }
        }
      }
      """;

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private Path uploaded(String name) throws IOException {
    try (Stream<Path> files = Files.walk(dir.resolve("in"))) {
      return files.filter(file -> file.endsWith(name)).findFirst().orElseThrow();
    }
  }

  @Test
  void aFileGoesEachWay() throws IOException {
    try (AudioLoop loop = new AudioLoop(processes, dir, 9600, 0, "PERSIST 255")) {
      Files.write(dir.resolve("up"), UPLOAD.toArray());
      Files.write(Files.createDirectory(dir.resolve("share")).resolve("down"), DOWNLOAD.toArray());
      processes
          .hostbin(
              dir,
              "serve --dir in --share share --mycall N0CALL-2 --profile agw --port tcp://127.0.0.1:"
                  + AudioLoop.SECOND_AGW_PORT)
          .awaitOutput("N0CALL-2");

      Processes.Running sender =
          processes.hostbin(
              dir,
              "send N0CALL-2 up --json --trace trace --set agw-user=N0CALL --set agw-password=sesame"
                  + CALLER);
      sender.assertEnds(0);
      processes.hostbin(dir, "get N0CALL-2 down --dir got" + CALLER).assertEnds(0);

      Files.writeString(dir.resolve("Send.java"), LIBRARY_PROGRAM);
      Processes.Running library =
          processes.start(dir, Processes.java("-cp", Processes.JAR.toString(), "Send.java"));
      library.assertEnds(0);

      assertThat(uploaded("up")).hasBinaryContent(UPLOAD.toArray());
      assertThat(uploaded("Send.java")).hasContent(LIBRARY_PROGRAM);
      assertThat(library.output()).contains("VERIFIED");
      assertThat(dir.resolve("got/down")).hasBinaryContent(DOWNLOAD.toArray());
      assertThat(sender.output()).contains("verified").doesNotContain("sesame", "does not count");
      assertThat(dir.resolve("trace"))
          .content()
          .contains("**")
          .doesNotContain(Content.text("sesame").hex());
      assertThat(loop.log(0)).as("Dire Wolf's own link layer").contains("Connected to N0CALL-2");
    }
  }
}
