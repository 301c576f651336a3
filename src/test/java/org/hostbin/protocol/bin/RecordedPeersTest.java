package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Recording;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays the real program's side of each #BIN# recording to our engine. */
class RecordedPeersTest extends ScriptedPeer {
  private static Bytes content(String name) {
    return switch (name) {
      case "600" -> Content.counting(600);
      case "nine" -> Content.text("123456789");
      case "empty" -> Bytes.EMPTY;
      default -> Content.text(name.replace("CR", "\r"));
    };
  }

  private void play(String recording, String side) {
    link.packetRadio = recording.startsWith("fbb-b");
    for (Recording.Line line : Recording.read("bin/" + recording)) {
      if (line.marker().equals(side)) {
        link.says(line.bytes());
      }
    }
    waitSeconds(60);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "axgetput-bget, p600.bin, 600, VERIFIED",
    "axgetput-bget-empty, empty.bin, empty, VERIFIED",
    "axgetput-bget-named-ok, NINE.bin, nine, VERIFIED",
    "linpac-autotx, p600.bin, 600, VERIFIED",
    "linpac-autotx-empty, e.bin, empty, VERIFIED",
    "linpac-autotx-named-ok, nine.bin, nine, VERIFIED",
    "fbb-bget, p600.bin, 600, UNVERIFIED",
    "fbb-bget-empty, empty.bin, empty, UNVERIFIED",
    "fbb-bget-named-ok, nine.bin, nine, UNVERIFIED",
    "fbb-telnet-bget, p600.bin, 600, UNVERIFIED",
    // In these the sender was a script; they show what real receivers were given.
    "axgetput-bput-basic, from-N0CALL-2.bin, nine, UNVERIFIED",
    "axgetput-bput-chat, test.bin, nine, VERIFIED",
    "axgetput-bput-dos-path, TEST.BIN, nine, VERIFIED",
    "axgetput-bput-push, test.bin, nine, VERIFIED",
    "axgetput-bput-abort-in-data, test.bin, abcCR#ABORT#CRdef, VERIFIED",
    "linpac-autobin-push, test.bin, nine, VERIFIED",
    "linpac-autobin-chat, test.bin, nine, VERIFIED",
    "fbb-bput-push, from-N0CALL-2.bin, nine, UNVERIFIED",
    "fbb-bput-trailing-text, from-N0CALL-2.bin, nine, UNVERIFIED"
  })
  void receives(String recording, String name, String content, Outcome outcome) {
    receive();
    play(recording, "A>");
    assertThat(host.files()).isEqualTo(Map.of(name, content(content)));
    assertThat(host.outcomes()).containsExactly(outcome);
    // Only the scripted senders ask about resuming; no real one is ever shown a tag.
    boolean scripted = recording.matches(".*-(bput|autobin)-.*");
    assertThat(link.take().get(0)).matches(scripted ? "#OK#(HB1\\.bm?rdl\\..{8})?\r" : "#OK#\r");
  }

  @ParameterizedTest(name = "{0}")
  @ValueSource(strings = {"fbb-bget", "fbb-bget-empty", "fbb-telnet-bget"})
  void answersTheBbsWithExactlyTheRecordedFrames(String recording) {
    receive();
    play(recording, "A>");
    List<Bytes> recorded =
        Recording.read("bin/" + recording).stream()
            .filter(line -> line.marker().equals("B>"))
            .map(Recording.Line::bytes)
            .skip(1)
            .toList();
    assertThat(link.sent).isEqualTo(recorded);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "axgetput-bget-stream, REFUSED",
    "axgetput-bput-abort, ABORTED",
    "axgetput-bput-abort-bare, ABORTED",
    "axgetput-bput-xmodem-crc, DAMAGED",
    "linpac-autobin-xmodem-crc, DAMAGED",
    "fbb-bput-bad-crc, DAMAGED",
    "fbb-bput-chat-abort, ABORTED"
  })
  void storesNothing(String recording, Outcome outcome) {
    receive();
    play(recording, "A>");
    assertThat(host.outcomes()).containsExactly(outcome);
    assertThat(host.files()).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "axgetput-bput, 600, UNVERIFIED",
    "axgetput-bput-chat, nine, DAMAGED",
    "linpac-autobin, 600, VERIFIED",
    "linpac-autobin-basic, nine, VERIFIED",
    "linpac-autobin-empty, empty, VERIFIED",
    "linpac-autobin-chat, nine, DAMAGED",
    "fbb-bput, 600, VERIFIED",
    "fbb-bput-chat-abort, nine, DAMAGED",
    "fbb-telnet-bput, 600, VERIFIED"
  })
  void sends(String recording, String content, Outcome outcome) {
    link.packetRadio = recording.startsWith("fbb-b");
    send(Content.file("test.bin", content(content)));
    play(recording, "B>");
    assertThat(host.outcomes()).containsExactly(outcome);
    assertThat(String.join("", link.take().stream().skip(1).toList()))
        .isEqualTo(content(content).latin1());
  }

  @Test
  void ourHeaderIsTheOneThatRealReceiversAccepted() {
    send(Content.file("test.bin", Content.counting(600)));
    assertThat(link.sent.get(0).drop("\r".length()))
        .isEqualTo(Recording.read("bin/axgetput-bput").get(1).bytes())
        .isEqualTo(Recording.read("bin/linpac-autobin").get(0).bytes());
  }
}
