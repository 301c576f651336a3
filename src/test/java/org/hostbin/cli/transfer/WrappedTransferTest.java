package org.hostbin.cli.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Strings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hostbin.container.Container;
import org.hostbin.container.MacBinary;
import org.hostbin.container.MacFile;
import org.hostbin.files.Unpacker;
import org.hostbin.testing.Content;
import org.hostbin.testing.Macs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code send} and {@code receive} on a direct link, joined by a relay on loopback. */
class WrappedTransferTest {
  @TempDir Path home;
  private Relay relay;

  @BeforeEach
  void prepare() throws Exception {
    relay = new Relay(home);
    MacFile file =
        Macs.file("Doc", Content.random(3000, 1).latin1() + "\032", "resource").withoutExtras();
    new Unpacker(home, Unpacker.Options.DEFAULT).unpack(new Container.Mac(2, file, List.of()));
  }

  @ParameterizedTest(name = "{0}")
  @ValueSource(strings = {"bin", "xmodem", "xmodem-1k", "macterminal", "macterminal-b"})
  void bothContainersCrossEveryProtocolAndComeOutWithoutPadding(String protocol)
      throws IOException {
    for (String format : List.of("macbinary", "binary2")) {
      assertThat(
              relay.transfer(
                  "~/Doc --wrap " + format + " --protocol " + protocol,
                  "--unwrap --protocol " + protocol,
                  Integer.MAX_VALUE))
          .as("%s%s", relay.sender.err, relay.receiver.err)
          .containsExactly(0, 0);
    }
    assertThat(home.resolve("in").toFile().list())
        .containsExactlyInAnyOrder(".hostbin", "Doc", "._Doc", "DOC#000000");
    assertThat(home.resolve("in/Doc")).hasSameBinaryContentAs(home.resolve("Doc"));
    assertThat(home.resolve("in/._Doc")).hasSameBinaryContentAs(home.resolve("._Doc"));
    assertThat(home.resolve("in/DOC#000000")).hasSameBinaryContentAs(home.resolve("Doc"));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"macbinary, Doc", "binary2, DOC#000000"})
  void aWrappedTransferResumes(String format, String name) throws IOException {
    assertThat(relay.transfer("~/Doc --wrap " + format, "--unwrap", 2000)).containsExactly(1, 1);
    assertThat(relay.transfer("~/Doc --wrap " + format, "--unwrap", Integer.MAX_VALUE))
        .containsExactly(0, 0);
    assertThat(relay.receiver.out.toString()).containsPattern("resumed at byte 19\\d\\d");
    assertThat(home.resolve("in").resolve(name)).hasSameBinaryContentAs(home.resolve("Doc"));
  }

  @Test
  void aDamagedContainerFailsAndIsKeptAndAPlainFileIsJustKept() throws Exception {
    Files.write(
        home.resolve("cut.bin"),
        MacBinary.write(Macs.file("x", "d".repeat(500), ""), 2, warning -> {})
            .read(0, 400)
            .toArray());
    assertThat(relay.transfer("~/cut.bin ~/Doc", "--unwrap", Integer.MAX_VALUE))
        .containsExactly(0, 1);
    assertThat(relay.receiver.err.toString())
        .contains("cut off", "kept as it came", "Doc is neither MacBinary nor Binary II");
    assertThat(home.resolve("in").toFile().list())
        .containsExactlyInAnyOrder(".hostbin", "cut.bin", "Doc");
  }

  @Test
  void textModeSendsCrLfPaddedWithZerosAndUndoesThatOnRequest() throws IOException {
    Files.writeString(home.resolve("letter"), "one\ntwo\rthree\r\n");
    String send = "~/letter --text --protocol macterminal";
    assertThat(relay.transfer(send, "--protocol macterminal --output raw", Integer.MAX_VALUE))
        .containsExactly(0, 0);
    assertThat(
            relay.transfer(send, "--protocol macterminal --output text --text", Integer.MAX_VALUE))
        .containsExactly(0, 0);
    assertThat(Files.readString(home.resolve("in/raw")))
        .isEqualTo(Strings.padEnd("one\r\ntwo\r\nthree\r\n", 128, '\0'));
    assertThat(Files.readString(home.resolve("in/text")))
        .isEqualTo("one\ntwo\nthree\n".replace("\n", System.lineSeparator()));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"--wrap macbinary, --unwrap", "--text, --text"})
  void aConvertedFileThatChangesBeforeItsTurnGoesAsItIsThen(String send, String receive)
      throws IOException {
    Files.writeString(home.resolve("first"), "one");
    Path second = Files.writeString(home.resolve("second"), "old");
    relay.onceConnected = () -> Files.writeString(second, "new and longer");
    assertThat(relay.transfer("~/first ~/second " + send, receive, Integer.MAX_VALUE))
        .containsExactly(0, 0);
    assertThat(home.resolve("in/second")).hasContent("new and longer");
  }
}
