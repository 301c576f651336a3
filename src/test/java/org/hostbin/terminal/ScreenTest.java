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
  private final TestOperator seat = new TestOperator(air);

  private WatchedLink caller(String call) {
    WatchedLink link = air.site(call).attach().call("N0CALL-1");
    air.runUntil(link::isConnected);
    air.waitSeconds(2);
    return link;
  }

  private void says(WatchedLink link, String... frames) {
    Stream.of(frames).map(Content::text).forEach(link::send);
    air.waitSeconds(10 + frames.length * 3);
  }

  @Test
  void aCallerIsShownAtOnceOnlyWhileTheChannelInFrontIsIdle() {
    seat.press(Key.MONITOR);
    WatchedLink first = caller("N0CALL-2");
    WatchedLink second = caller("N0CALL-3");
    says(second, "anyone?\r");
    assertThat(seat.bar()).isEqualTo("[1 N0CALL-2] 2 N0CALL-3*  3 -  4 -  F10 Monitor  F12 Heard");
    assertThat(seat.status())
        .isEqualTo(" N0CALL-1 | connected N0CALL-2 | queued 0 | retries 0 | utf-8");

    seat.press(Key.NEXT_UNREAD).enter("yes");
    air.waitSeconds(10);
    assertThat(seat.bar()).startsWith(" 1 N0CALL-2 [2 N0CALL-3] 3");
    assertThat(seat.text())
        .containsExactly("* N0CALL-3 has connected at 21:51:40.", "anyone?", "> yes");
    assertThat(List.of(first.received(), second.received()))
        .containsExactly(Bytes.EMPTY, Content.text("yes\r"));
  }

  @Test
  void aPromptShowsAtOnceAndEveryLineEndingMakesOneLine() {
    says(caller("N0CALL-2"), "cr\rlf\nboth\r", "\nempty next\r\r", "a\tb\r", "BBS>");
    assertThat(seat.text()).endsWith("cr", "lf", "both", "empty next", "", "a       b", "BBS>");
  }

  @Test
  void eachStationHasItsCharacterSetInBothDirections() {
    WatchedLink modern = caller("N0CALL-2");
    says(modern, "Gr\303", "\274\303\237e Gr\374\337e gr\201n\r");
    assertThat(seat.text()).endsWith("Grüße Grüße grün");
    seat.enter("/charset latin1");
    seat.enter("ü€");

    WatchedLink dos = caller("N0CALL-4");
    seat.enter("/2");
    says(dos, "\311\315\273 Gr\201\341e\r");
    seat.enter("ü");
    air.waitSeconds(10);
    assertThat(seat.text()).endsWith("╔═╗ Grüße", "> ü");
    assertThat(List.of(modern.received(), dos.received()))
        .containsExactly(Content.text("\374?\r"), Content.text("\201\r"));
  }

  @ParameterizedTest
  @EnumSource(Encoding.class)
  void nothingFromTheAirReachesTheTerminalAsAControl(Encoding encoding) {
    WatchedLink link = caller("N0CALL-2");
    seat.enter("/charset " + encoding.label());
    String evil = "\033]0;x\007\033[2J\b\233" + Bytes.ofUtf8("\u202e\u009b\u2028").latin1();
    says(link, Content.counting(256).latin1(), evil + "\r", "#BIN#5#|1#$1CBFAE74?#" + evil + "\r");
    for (Key view : List.of(Key.END, Key.MONITOR, Key.HEARD)) {
      assertThat(seat.press(view).screen())
          .hasSize(24)
          .allMatch(row -> row.matches("[^\\p{Cc}\\p{Cf}\\p{Zl}]*") && Columns.of(row) <= 80);
    }
    assertThat(String.join("", seat.press(Key.HEARD).text())).contains("^[]0;x^G^[[2J^H");
  }

  @Test
  void anOfferAsksWithNameSizeAndFragmentAndThenHasABar() {
    TestStation sender = air.site("N0CALL-2");
    Program peer = new Program(sender);
    Connection link = peer.tnc.call(Route.parse("N0CALL-1"));
    OutgoingFile file = Content.file("map.bin", Content.random(20_000, 1));
    link.send(file, Protocols.bin());
    air.waitSeconds(20);
    assertThat(seat.bar()).startsWith("[1 N0CALL-2?]");
    assertThat(seat.text()).endsWith("1 /accept or /reject map.bin (20000 bytes)");

    seat.enter("/accept");
    air.runUntil(() -> peer.position() > 8000);
    seat.enter("/2");
    assertThat(Iterables.getLast(seat.text()))
        .matches("1 <- map.bin +\\[#{10,12}-{14,16}] 4\\d% 1\\d\\d B/s 1:\\d\\d left");
    seat.enter("/quit");
    assertThat(seat.text()).contains("! Channel 1 has a file under way. /quit again to stop it.");

    seat.enter("/1");
    seat.enter("/abort");
    air.waitSeconds(60);
    link.send(file, Protocols.bin());
    air.waitSeconds(20);
    assertThat(Iterables.getLast(seat.text()))
        .matches(".*map.bin \\(20000 bytes, \\d{4} here already\\)");
    seat.enter("/reject");
    air.waitSeconds(30);
    assertThat(Iterables.getLast(peer.results).outcome()).isEqualTo(Outcome.REFUSED);

    seat.acceptsAutomatically = true;
    air.runUntil(link.send(file, Protocols.bin())::isDone);
    assertThat(String.join(" ", seat.text()))
        .containsPattern("Received map.bin: 20000 bytes, resumed at byte \\d+; checksum correct");
  }

  @Test
  void aLineThatWouldHarmThePeerIsVisiblyHeld() throws IOException {
    Files.write(seat.site.host.folder.resolveSibling("my file"), new byte[6000]);
    WatchedLink foreign = caller("N0CALL-2");
    seat.enter("/send \"/my file\"");
    air.waitSeconds(10);
    says(foreign, "#OK#\r");
    seat.enter("hello");
    air.waitSeconds(1);
    assertThat(seat.status()).contains("1 line HELD", "queued 1");
    air.waitSeconds(200);
    assertThat(seat.status()).doesNotContain("HELD");
    assertThat(foreign.received().latin1()).endsWith("#my_file\r" + "\0".repeat(6000) + "hello\r");
  }

  @Test
  void theMonitorAndTheHeardListShowOtherStationsToo() {
    air.site("N0CALL-3").attach();
    air.site("N0CALL-2").attach().call("N0CALL-3").send(Content.text("private\r"));
    air.waitSeconds(20);
    seat.enter("/unproto ID via N0CALL-9: it is me");
    seat.enter("/unproto CQ de N0CALL: anyone?");
    air.waitSeconds(10);
    assertThat(seat.press(Key.MONITOR).text())
        .containsSubsequence(
            "* 21:51:40 fm N0CALL-2 to N0CALL-3 ctl I00^ pid F0", "private",
            "* 21:51:40 fm N0CALL-1 to ID via N0CALL-9 ctl UI^ pid F0", "it is me",
            "* 21:51:40 fm N0CALL-1 to CQ ctl UI^ pid F0", "CQ de N0CALL: anyone?");
    assertThat(seat.press(Key.HEARD).text())
        .containsExactly(
            "STATION    LAST      FRAMES",
            "N0CALL-3   21:51:40       2",
            "N0CALL-2   21:51:40       2");
    assertThat(seat.type("/c n0").press(Key.TAB).input()).isEqualTo("> /c N0CALL-");
    assertThat(seat.text()).endsWith("N0CALL-2  N0CALL-3");
  }

  @Test
  void scrollingKeepsItsPlaceWhileMoreArrivesAndOldLinesAreDropped() {
    Channel channel = seat.sitting.screens.current();
    IntStream.range(0, 3000).forEach(n -> channel.received(Content.text("line " + n + "\r")));
    seat.press(Key.PAGE_UP);
    channel.received(Content.text("new\r"));
    assertThat(seat.text()).endsWith("line 2987");
    assertThat(seat.status()).contains("13 more: PgDn");
    seat.press(Collections.nCopies(300, Key.PAGE_UP).toArray(Key[]::new));
    assertThat(seat.text()).containsExactly("line 1001");
    seat.enter("/charset");
    assertThat(seat.text()).endsWith("new", "* The character set is utf-8.");
  }

  @Test
  void everySizeIsFilledExactlyAndNoColourMeansNone() {
    IntStream.rangeClosed(2, 11).forEach(n -> caller("N0CALL-" + n));
    seat.sitting.screens.current().received(Bytes.ofUtf8("日本語".repeat(60) + " word".repeat(40)));
    seat.enter("/help");
    seat.type("日本".repeat(50));
    for (int columns : List.of(1, 7, 40, 80, 200)) {
      for (int rows : List.of(1, 3, 24, 60)) {
        seat.columns = columns;
        seat.rows = rows;
        assertThat(seat.screen()).hasSize(rows).allMatch(row -> Columns.of(row) <= columns);
        assertThat(seat.picture(true).cursor()).isLessThan(columns);
      }
    }
    seat.columns = 80;
    assertThat(seat.bar()).startsWith("[1 N0CALL-2] 2*  3* ").contains("10*", "Mon");
    Function<Boolean, String> ansi =
        coloured ->
            seat.picture(coloured).rows().stream()
                .map(AttributedString::toAnsi)
                .collect(Collectors.joining());
    assertThat(ansi.apply(true)).containsPattern("[\\[;]3\\d[m;]");
    assertThat(ansi.apply(false)).doesNotContainPattern("[\\[;][349]\\d[m;]");
  }

  @Test
  void aLostTncIsShownAndEndsTheLinks() {
    caller("N0CALL-2");
    seat.site.cable.farEnd().close();
    air.waitSeconds(1);
    assertThat(seat.status()).contains("NO TNC");
    assertThat(seat.text()).contains("* Link to N0CALL-2 ended: the TNC was lost.");
  }
}
