package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.Thorough;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * The packaged program against Dire Wolf's own link layer, in both versions of AX.25, while each
 * modem drops a tenth of the frames. The audio runs at 9600 baud to keep the test short. Each
 * version has its own class, so that the two run side by side.
 */
@Thorough("audio through Dire Wolf in real time")
abstract class DireWolfLinkTests {
  /** Enough frames that some are all but certain to be lost. */
  private static final Bytes CONTENT = Content.random(7000, 1);

  private static final String FLAGS = " --mycall N0CALL-1" + AudioLoop.FIRST_KISS;

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private final String version;
  private AudioLoop loop;
  private AgwClient peer;

  DireWolfLinkTests(String version) {
    this.version = version;
  }

  @BeforeEach
  void startModems() throws IOException {
    loop = new AudioLoop(processes, dir, 9600, 10, version.equals("2.0") ? "MAXV22 0" : "");
    Files.write(Files.createDirectory(dir.resolve("share")).resolve("file"), CONTENT.toArray());
    peer = new AgwClient(processes.connect(dir, AudioLoop.SECOND_AGW_PORT), "N0CALL-2", "N0CALL-1");
  }

  @AfterEach
  void theVersionWasUsedAndFramesWereLost() throws IOException {
    if (loop != null) {
      loop.close();
      assertThat(loop.log(1)).contains("(v" + version + ")");
      assertThat(loop.log(0) + loop.log(1)).contains("Intentionally dropping");
    }
  }

  @Test
  void hostbinCallsAndSends() throws IOException {
    Processes.Running sender =
        processes.hostbin(dir, "send N0CALL-2 share/file --set ax25=" + version + FLAGS);
    peerReceives();
    sender.assertEnds(0);
  }

  @Test
  void hostbinCallsAndReceives() throws IOException {
    Processes.Running receiver =
        processes.hostbin(
            dir, "receive N0CALL-2 --command get --dir in --set ax25=" + version + FLAGS);
    peer.awaitConnection();
    peer.send(Content.text(">\r"));
    assertThat(peer.receiveLine()).isEqualTo("get");
    peerSends();
    receiver.assertEnds(0);
  }

  @Test
  void direWolfCallsThenSendsAndFetches() throws IOException {
    processes.hostbin(dir, "serve --dir in --share share" + FLAGS).awaitOutput("N0CALL-1");
    peer.call();
    peerSends();
    peer.send(Content.text("//RPRG file\r"));
    peerReceives();
  }

  private void peerSends() throws IOException {
    peer.send(Content.text(ScriptedPeer.header(CONTENT, "upload")));
    peer.skipToLine("#OK#");
    peer.send(CONTENT);
    assertThat(peer.skipToLine("BIN-RX")).contains("OK");
    try (Stream<Path> files = Files.walk(dir.resolve("in"))) {
      assertThat(files.filter(file -> file.endsWith("upload")).findFirst().orElseThrow())
          .hasBinaryContent(CONTENT.toArray());
    }
  }

  private void peerReceives() throws IOException {
    assertThat(peer.skipToLine("#BIN#")).startsWith("#BIN#" + CONTENT.size() + "#");
    peer.send(Content.text("#OK#\r"));
    assertThat(peer.receive(CONTENT.size())).isEqualTo(CONTENT);
    peer.send(Content.text("BIN-RX OK #" + Crc16.BIN.of(CONTENT) + "\r"));
  }
}
