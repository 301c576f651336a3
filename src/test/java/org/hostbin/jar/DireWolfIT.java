package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

/** The packaged program on a real KISS modem, over real 1200-baud audio and in real time. */
@Thorough("audio through Dire Wolf in real time")
class DireWolfIT {
  /** More than one window, with every byte that KISS has to escape. */
  private static final Bytes CONTENT = Content.counting(256).concat(Content.random(2300, 1));

  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private AudioLoop loop;

  @BeforeEach
  void startModems() throws IOException {
    loop = new AudioLoop(processes, dir);
    Files.write(dir.resolve("file"), CONTENT.toArray());
  }

  @AfterEach
  void stopAudio() throws IOException {
    if (loop != null) {
      loop.close();
    }
  }

  private Processes.Running send() throws IOException {
    return processes.hostbin(
        dir, "send N0CALL-2 file --no-compress --mycall N0CALL-1" + AudioLoop.FIRST_KISS);
  }

  private Processes.Running receive(String flags) throws IOException {
    Processes.Running receiver = processes.hostbin(dir, "receive --dir in" + flags);
    receiver.awaitOutput("Waiting for a call");
    return receiver;
  }

  private AgwClient direWolfsOwnLink() throws IOException {
    return new AgwClient(processes.connect(dir, AudioLoop.SECOND_AGW_PORT), "N0CALL-2", "N0CALL-1");
  }

  @Test
  void fromHostbinToHostbinWithNoFrameSentTwice() throws IOException {
    Processes.Running receiver =
        receive(" --mycall N0CALL-2 --set tx-delay=250ms" + AudioLoop.SECOND_KISS);
    send().assertEnds(0);
    receiver.assertEnds(0);
    assertThat(dir.resolve("in/file")).hasBinaryContent(CONTENT.toArray());
    assertThat(loop.repeatedFrames()).isZero();
    assertThat(loop.log(0)).doesNotContain("TXDELAY =");
    assertThat(loop.log(1)).contains("TXDELAY = 25");
  }

  @Test
  void hostbinCallsDireWolfAndSends() throws IOException {
    AgwClient peer = direWolfsOwnLink();
    Processes.Running sender = send();
    assertThat(peer.receiveLine()).startsWith("#BIN#" + CONTENT.size() + "#");
    peer.send(Content.text("#OK#\r"));
    assertThat(peer.receive(CONTENT.size())).isEqualTo(CONTENT);
    peer.send(Content.text("BIN-RX OK #" + Crc16.BIN.of(CONTENT) + "\r"));
    sender.assertEnds(0);
    assertThat(loop.repeatedFrames()).isZero();
  }

  @Test
  void direWolfCallsHostbinAndSends() throws IOException {
    Processes.Running receiver = receive(" --mycall N0CALL-1" + AudioLoop.FIRST_KISS);
    AgwClient peer = direWolfsOwnLink();
    peer.call();
    assertThat(loop.log(1).lines().filter(line -> line.contains("SABME"))).hasSize(1);
    peer.send(Content.text(ScriptedPeer.header(CONTENT, "file")));
    assertThat(peer.receiveLine()).startsWith("#OK#");
    peer.send(CONTENT);
    receiver.awaitOutput("checksum correct");
    peer.hangUp();
    receiver.assertEnds(0);
    assertThat(dir.resolve("in/file")).hasBinaryContent(CONTENT.toArray());
    assertThat(loop.repeatedFrames()).isZero();
  }
}
