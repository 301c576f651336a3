package org.hostbin.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Air;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.jline.utils.NonBlocking;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputTest {
  private final Air air = new Air();
  private final TestOperator operator = new TestOperator(air);

  @Test
  void theLineCanBeEditedAndEarlierOnesRecalled() {
    operator.type("one 😀 three").press(Key.WORD_LEFT, Key.LEFT, Key.BACKSPACE).type("two");
    assertThat(operator.input()).isEqualTo("> one two three");
    assertThat(operator.layout(true).cursor()).isEqualTo(9);
    assertThat(
            operator
                .press(Key.DELETE_TO_END, Key.HOME, Key.DELETE, Key.WORD_RIGHT)
                .type("!")
                .input())
        .isEqualTo("> ne! two");
    operator.press(Key.ENTER).enter("/help");
    operator.type("draft");
    assertThat(operator.press(Key.UP, Key.UP, Key.UP).input()).isEqualTo("> ne! two");
    assertThat(operator.press(Key.DOWN, Key.DOWN).input()).isEqualTo("> draft");
    assertThat(operator.press(Key.INTERRUPT).input()).isEqualTo(">");
    assertThat(operator.session.isOver()).isFalse();
    operator.press(Key.INTERRUPT);
    air.runUntil(operator.session::isOver);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "/dis | /disconnect",
        "/re | /re",
        "/send /pu | /send /pub/",
        "/send /pub/M | /send \"/pub/my map.bin\"",
        "/s \"/pub/my m | /s \"/pub/my map.bin\"",
        "/send /pub/n | /send /pub/news",
        "/send /pub/. | /send /pub/.hidden",
        "/send /pub/news1 ya | /send /pub/news1 yapp",
        "/receive xmodem- | /receive xmodem-1k",
        "/charset c | /charset cp437",
        "/send /none/x | /send /none/x"
      })
  void tabCompletes(String typed, String completed) throws IOException {
    Path folder = Files.createDirectory(operator.station.host.folder.resolveSibling("pub"));
    for (String name : List.of("my map.bin", "news1", "news2", ".hidden")) {
      Files.createFile(folder.resolve(name));
    }
    assertThat(operator.type(typed).press(Key.TAB).input()).isEqualTo("> " + completed);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "/conect X | There is no command /conect; see /help.",
        "/re | /re could be /receive or /reject.",
        "/connect | Use it as /connect CALL [via A] [through N].",
        "/connect TOOLONGCALL | 'TOOLONGCALL' is not a callsign",
        "/connect n0call-1 | N0CALL-1 is your own callsign.",
        "/connect n0call-2 | N0CALL-2 is on channel 1 already.",
        "/send none | There is no file none.",
        "/send / | / stopped: cannot read it: it has no name",
        "/send none*.txt | No file matches none*.txt.",
        "/put / | A folder can only go with /send.",
        "/accept some | Only 'all' may follow that command.",
        "/receive zmodem x | There is no protocol 'zmodem'.",
        "/accept | No file is on offer on channel 1.",
        "/abort now | Use it as /abort.",
        "/tnc JHOST0 | Only hostbin itself may send 'JHOST0'.",
        "/tnc O 9 | TNC: INVALID VALUE: 9",
        "/charset ebcdic | 'ebcdic' is not utf-8, cp437 or latin-1.",
        "/0 | Channels go from 1 to 9."
      })
  void aMistakeIsExplainedAndSendsNothing(String line, String message) {
    TestStation peer = air.station("N0CALL-2").attach();
    operator.enter("/connect n0call-2");
    WatchedLink in = peer.awaitCaller();
    operator.enter(line);
    air.waitSeconds(10);
    assertThat(operator.text()).anyMatch(row -> row.startsWith("! " + message));
    assertThat(in.received()).isEqualTo(Bytes.EMPTY);
  }

  @Test
  void otherLinesGoToThePeerAndNowhereElse() {
    operator.enter("to nobody");
    assertThat(operator.text()).endsWith("! Channel 1 is not connected. Use /connect CALL.");
    TestStation peer = air.station("N0CALL-2").attach();
    operator.enter("/C n0call-2");
    List.of("//HELP", "", " /EX", "/").forEach(operator::enter);
    operator.press(Key.MONITOR).enter("unseen");
    WatchedLink in = peer.awaitCaller();
    air.waitSeconds(10);
    assertThat(in.received().latin1()).isEqualTo("//HELP\r\r/EX\r/\r");
  }

  @Test
  void everyKindOfTerminalHasItsKeysAndAnUnknownOneTypesNothing() throws IOException {
    String sent =
        "\033OP\033[[B\033[13~\0334\033[20~\033[21~\033[1;5D\033[99;9zé\r\n\177\033[200~\t\033[201~\t";
    KeyReader keys = new KeyReader(NonBlocking.nonBlocking("test", new StringReader(sent)));
    List<KeyReader.Stroke> strokes = new ArrayList<>();
    while (strokes.size() < 16) {
      keys.read(Duration.ofSeconds(10)).ifPresent(strokes::add);
    }
    assertThat(strokes)
        .containsExactly(
            new KeyReader.ChannelKey(1),
            new KeyReader.ChannelKey(2),
            new KeyReader.ChannelKey(3),
            new KeyReader.ChannelKey(4),
            new KeyReader.ChannelKey(9),
            new KeyReader.Pressed(Key.MONITOR),
            new KeyReader.Pressed(Key.WORD_LEFT),
            new KeyReader.Unbound(),
            new KeyReader.Typed("é"),
            new KeyReader.Pressed(Key.ENTER),
            new KeyReader.Unbound(),
            new KeyReader.Pressed(Key.BACKSPACE),
            new KeyReader.Unbound(),
            new KeyReader.Typed("\t"),
            new KeyReader.Unbound(),
            new KeyReader.Pressed(Key.TAB));
  }
}
