package org.hostbin.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.data.Encoding;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Program;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jline.utils.AttributedString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScreenTest {
  private final Air air = new Air();
  private final TestOperator operator = new TestOperator(air);

  private WatchedLink caller(String call) {
    WatchedLink link = air.station(call).attach().call("N0CALL-1");
    air.runUntil(link::isConnected);
    air.waitSeconds(2);
    return link;
  }

  private void sendFrom(WatchedLink link, String... frames) {
    Stream.of(frames).map(Content::text).forEach(link::send);
    air.waitSeconds(10 + frames.length * 3);
  }

  @Test
  void aCallerIsShownAtOnceOnlyWhileTheChannelInFrontIsIdle() {
    operator.press(Key.MONITOR);
    WatchedLink first = caller("N0CALL-2");
    WatchedLink second = caller("N0CALL-3");
    sendFrom(second, "anyone?\r");
    assertThat(operator.bar())
        .isEqualTo("[1 N0CALL-2] 2 N0CALL-3*  3 -  4 -  F10 Monitor  F12 Heard");
    assertThat(operator.status())
        .isEqualTo(" N0CALL-1 | connected N0CALL-2 | queued 0 | retries 0 | utf-8");

    operator.press(Key.NEXT_UNREAD).enter("yes");
    air.waitSeconds(10);
    assertThat(operator.bar()).startsWith(" 1 N0CALL-2 [2 N0CALL-3] 3");
    assertThat(operator.text())
        .containsExactly("* N0CALL-3 has connected at 21:51:40.", "anyone?", "> yes");
    assertThat(List.of(first.received(), second.received()))
        .containsExactly(Bytes.EMPTY, Content.text("yes\r"));
  }

  @Test
  void aPromptShowsAtOnceAndEveryLineEndingMakesOneLine() {
    sendFrom(caller("N0CALL-2"), "cr\rlf\nboth\r", "\nempty next\r\r", "a\tb\r", "BBS>");
    assertThat(operator.text()).endsWith("cr", "lf", "both", "empty next", "", "a       b", "BBS>");
  }

  @Test
  void eachStationHasItsCharacterSetInBothDirections() {
    WatchedLink modern = caller("N0CALL-2");
    sendFrom(modern, "Gr\303", "\274\303\237e Gr\374\337e gr\201n\r");
    assertThat(operator.text()).endsWith("Grüße Grüße grün");
    operator.enter("/charset latin1");
    operator.enter("ü€");

    WatchedLink dos = caller("N0CALL-4");
    operator.enter("/2");
    sendFrom(dos, "\311\315\273 Gr\201\341e\r");
    operator.enter("ü");
    air.waitSeconds(10);
    assertThat(operator.text()).endsWith("╔═╗ Grüße", "> ü");
    assertThat(List.of(modern.received(), dos.received()))
        .containsExactly(Content.text("\374?\r"), Content.text("\201\r"));
  }

  @ParameterizedTest
  @EnumSource(Encoding.class)
  void nothingFromTheAirReachesTheTerminalAsAControl(Encoding encoding) {
    WatchedLink link = caller("N0CALL-2");
    operator.enter("/charset " + encoding.label());
    String controls = "\033]0;x\007\033[2J\b\233" + Bytes.ofUtf8("\u202e\u009b\u2028").latin1();
    sendFrom(
        link,
        Content.counting(256).latin1(),
        controls + "\r",
        "#BIN#5#|1#$1CBFAE74?#" + controls + "\r");
    for (Key view : List.of(Key.END, Key.MONITOR, Key.HEARD)) {
      assertThat(operator.press(view).screen())
          .hasSize(24)
          .allMatch(row -> row.matches("[^\\p{Cc}\\p{Cf}\\p{Zl}]*") && Columns.of(row) <= 80);
    }
    assertThat(String.join("", operator.press(Key.HEARD).text())).contains("^[]0;x^G^[[2J^H");
  }

  @Test
  void anOfferAsksWithNameSizeAndFragmentAndThenHasABar() {
    TestStation sender = air.station("N0CALL-2");
    Program peer = new Program(sender);
    Connection link = peer.tnc.call(Route.parse("N0CALL-1"));
    OutgoingFile file = Content.file("map.bin", Content.random(20_000, 1));
    link.send(file, Protocols.bin());
    air.waitSeconds(20);
    assertThat(operator.bar()).startsWith("[1 N0CALL-2?]");
    assertThat(operator.text()).endsWith("1 /accept or /reject map.bin (20000 bytes)");

    operator.enter("/accept");
    air.runUntil(() -> peer.position() > 8000);
    operator.enter("/2");
    assertThat(Iterables.getLast(operator.text()))
        .matches("1 <- map.bin +\\[#{10,12}-{14,16}] 4\\d% 1\\d\\d B/s 1:\\d\\d left");
    operator.enter("/quit");
    assertThat(operator.text())
        .contains("! Channel 1 has a file under way. /quit again to stop it.");

    operator.enter("/1");
    operator.enter("/abort");
    air.waitSeconds(60);
    link.send(file, Protocols.bin());
    air.waitSeconds(20);
    assertThat(Iterables.getLast(operator.text()))
        .matches(".*map.bin \\(20000 bytes, \\d{4} here already\\)");
    operator.enter("/reject");
    air.waitSeconds(30);
    assertThat(Iterables.getLast(peer.results).outcome()).isEqualTo(Outcome.REFUSED);

    operator.acceptsAutomatically = true;
    air.runUntil(link.send(file, Protocols.bin())::isDone);
    assertThat(String.join(" ", operator.text()))
        .containsPattern("Received map.bin: 20000 bytes, resumed at byte \\d+; checksum correct");
  }

  @Test
  void aLineThatWouldHarmThePeerIsVisiblyHeld() throws IOException {
    Files.write(operator.station.host.folder.resolveSibling("my file"), new byte[6000]);
    WatchedLink foreign = caller("N0CALL-2");
    operator.enter("/send \"/my file\"");
    air.waitSeconds(10);
    sendFrom(foreign, "#OK#\r");
    operator.enter("hello");
    air.waitSeconds(1);
    assertThat(operator.status()).contains("1 line HELD", "queued 1");
    air.waitSeconds(200);
    assertThat(operator.status()).doesNotContain("HELD");
    assertThat(foreign.received().latin1()).endsWith("#my_file\r" + "\0".repeat(6000) + "hello\r");
  }

  @Test
  void theMonitorAndTheHeardListShowOtherStationsToo() {
    air.station("N0CALL-3").attach();
    air.station("N0CALL-2").attach().call("N0CALL-3").send(Content.text("private\r"));
    air.waitSeconds(20);
    operator.enter("/unproto ID via N0CALL-9: it is me");
    operator.enter("/unproto CQ de N0CALL: anyone?");
    air.waitSeconds(10);
    assertThat(operator.press(Key.MONITOR).text())
        .containsSubsequence(
            "* 21:51:40 fm N0CALL-2 to N0CALL-3 ctl I00^ pid F0", "private",
            "* 21:51:40 fm N0CALL-1 to ID via N0CALL-9 ctl UI^ pid F0", "it is me",
            "* 21:51:40 fm N0CALL-1 to CQ ctl UI^ pid F0", "CQ de N0CALL: anyone?");
    assertThat(operator.press(Key.HEARD).text())
        .containsExactly(
            "STATION    LAST      FRAMES",
            "N0CALL-3   21:51:40       2",
            "N0CALL-2   21:51:40       2");
    assertThat(operator.type("/c n0").press(Key.TAB).input()).isEqualTo("> /c N0CALL-");
    assertThat(operator.text()).endsWith("N0CALL-2  N0CALL-3");
  }

  @Test
  void scrollingKeepsItsPlaceWhileMoreArrivesAndOldLinesAreDropped() {
    Channel channel = operator.session.screens.current();
    IntStream.range(0, 3000).forEach(n -> channel.received(Content.text("line " + n + "\r")));
    operator.press(Key.PAGE_UP);
    channel.received(Content.text("new\r"));
    assertThat(operator.text()).endsWith("line 2987");
    assertThat(operator.status()).contains("13 more: PgDn");
    operator.press(Collections.nCopies(300, Key.PAGE_UP).toArray(Key[]::new));
    assertThat(operator.text()).containsExactly("line 1001");
    operator.enter("/charset");
    assertThat(operator.text()).endsWith("new", "* The character set is utf-8.");
  }

  @Test
  void everySizeIsFilledExactlyAndNoColourMeansNone() {
    IntStream.rangeClosed(2, 11).forEach(n -> caller("N0CALL-" + n));
    operator
        .session
        .screens
        .current()
        .received(Bytes.ofUtf8("日本語".repeat(60) + " word".repeat(40)));
    operator.enter("/help");
    operator.type("日本".repeat(50));
    for (int columns : List.of(1, 7, 40, 80, 200)) {
      for (int rows : List.of(1, 3, 24, 60)) {
        operator.columns = columns;
        operator.rows = rows;
        assertThat(operator.screen()).hasSize(rows).allMatch(row -> Columns.of(row) <= columns);
        assertThat(operator.layout(true).cursor()).isLessThan(columns);
      }
    }
    operator.columns = 80;
    assertThat(operator.bar()).startsWith("[1 N0CALL-2] 2*  3* ").contains("10*", "Mon");
    Function<Boolean, String> ansi =
        coloured ->
            operator.layout(coloured).rows().stream()
                .map(AttributedString::toAnsi)
                .collect(Collectors.joining());
    assertThat(ansi.apply(true)).containsPattern("[\\[;]3\\d[m;]");
    assertThat(ansi.apply(false)).doesNotContainPattern("[\\[;][349]\\d[m;]");
  }

  @Test
  void aLostTncIsShownAndEndsTheLinks() {
    caller("N0CALL-2");
    operator.station.cable.farEnd().close();
    air.waitSeconds(1);
    assertThat(operator.status()).contains("NO TNC");
    assertThat(operator.text()).contains("* Link to N0CALL-2 ended: the TNC was lost.");
  }
}
