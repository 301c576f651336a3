package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hostbin.Hostbin;
import org.hostbin.Protocols;
import org.hostbin.base.FileViews;
import org.hostbin.container.BinaryTwo;
import org.hostbin.container.Member;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Input past the limits in docs/reference/reliability.md, given to the packaged program in a small
 * heap.
 */
class LimitsIT {
  private static final String SMALL = "-Xmx64m ";

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private void assertRefused(String line, int status, String words) throws IOException {
    Processes.Running run = processes.hostbin(dir, SMALL + line);
    run.assertEnds(status);
    assertThat(run.output()).contains(words).doesNotContain("internal error", "\tat ");
  }

  @Test
  void filesThatAreTooLarge() throws IOException {
    try (RandomAccessFile huge = new RandomAccessFile(dir.resolve("huge").toFile(), "rw")) {
      huge.setLength(3L << 30);
    }
    assertRefused("estimate huge", 2, "up to 16 MB");
    assertRefused("demo huge", 2, "up to 2 MB");
    assertRefused("probe --config huge", 2, "over 256 KB");
    assertRefused("probe --port x --profile ./huge", 2, "over 256 KB");
    assertRefused("pack huge --format binary2 --output out", 1, "larger than ProDOS allows");
    assertRefused("pack huge --format macbinary --output out", 1, "a fork has at most");
    assertThat(dir.resolve("out")).doesNotExist();
  }

  @Test
  void anArchiveThatExpandsWithoutEnd() throws Exception {
    // One bit stands for A, which begins it; then each four make a run of 255.
    Bytes tree = Bytes.ofHex("76 ff 00 00 41 00 02 00 be ff 01 00 6f ff 00 ff");
    Bytes runs = Bytes.ofHex("da").concat(Content.text("\335".repeat(1_000_000)));
    Member.Attributes text = new Member.Attributes(0xe3, 4, 0, Optional.empty(), Optional.empty());
    Member bomb =
        new Member("A.QQ", text, Member.Origin.PRODOS, 0, false, FileViews.of(tree.concat(runs)));
    Files.write(dir.resolve("bomb"), BinaryTwo.write(List.of(bomb)).readAll().toArray());

    assertRefused("unpack bomb --dir in", 1, "expands past the limit of 16777215 bytes");
    assertThat(dir.resolve("in")).doesNotExist();
  }

  @Test
  void aPeerWithAnEndlessLineAnEndlessNameAndAFileLargerThanTheDisk() throws IOException {
    Files.writeString(
        dir.resolve("peer.sh"),
        """
        head -c 20000000 /dev/zero | tr '\\0' ' '
        printf '\\r#BIN#1#|65#$0#'; head -c 20000000 /dev/zero | tr '\\0' ' '
        printf '\\r#BIN#999999999999999999#|1#$1CBFAE74?#big\\r'
        head -c 5 >answer
        """);
    Processes.Served peer = processes.serve(dir, "EXEC:sh peer.sh");
    assertRefused("receive --dir in" + peer.flags(), 1, "not enough free space");
    assertThat(dir.resolve("answer")).hasContent("#NO#\r");
  }

  @Test
  void aStationWithAFullFolderAndACallerWhoNeverStops() throws Exception {
    Path in = Files.createDirectory(dir.resolve("in"));
    for (int number = 0; number < 50_000; number++) {
      Files.createFile(in.resolve("%0200d".formatted(number)));
    }
    List<String> ports = processes.simulator(dir, 2, "--speed 20 --bitrate 9600");
    Processes.Running station =
        processes.hostbin(
            dir,
            "-Xmx16m serve --dir in --share in --max-size 1k --mycall N0CALL --port "
                + ports.get(0));
    station.awaitOutput("Serving");

    StringBuffer text = new StringBuffer();
    Listener reader =
        new Listener() {
          @Override
          public void text(Connection connection, Bytes bytes) {
            text.append(bytes.latin1());
          }
        };
    Hostbin hostbin = new Hostbin().profile("builtin").listener(reader);
    try (Tnc tnc = hostbin.open(ports.get(1), Callsign.parse("N0CALL-1"))) {
      Connection link = tnc.call(Route.parse("N0CALL"));
      assertThat(
              link.send(Content.file("big", Content.counting(1025)), Protocols.bin())
                  .join()
                  .detail())
          .contains("files of up to 1024 bytes are taken");
      assertThat(
              link.send(Content.file("fits", Content.counting(1024)), Protocols.bin())
                  .join()
                  .outcome())
          .isEqualTo(Outcome.VERIFIED);
      link.sendLine(Content.text("//DIR"));
      IntStream.range(0, 1000).forEach(any -> link.sendLine(Content.text("//BIN")));
      Await.until("it hangs up", () -> link.status().state() == Connection.State.ENDED);
    }
    assertThat(text).contains("\r49901 more.\r").endsWith("Too many commands.\r");
    assertThat(station.process().isAlive()).isTrue();
  }
}
