package org.hostbin.protocol.yapp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Content;
import org.hostbin.testing.Recording;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class YappReceiverTest extends ScriptedPeer {
  private static final String DATE = "1CBFAE74";
  private static final Bytes CONTENT = Content.random(2000, 1);

  private static String packet(int type, String body) {
    return "" + (char) type + (char) (body.length() % 256) + body;
  }

  private static String blocks(int from, int to) {
    return CONTENT.slice(from, to).split(250).stream()
        .map(data -> packet(2, data.latin1()) + (char) Packet.sum(data))
        .collect(Collectors.joining());
  }

  /** The answer to this header on a new link. */
  private String offer(String size, String date) {
    host.protocol = new YappProtocol();
    link.ends(LinkEvent.Cause.FAILED);
    receiveOnNewLink();
    link.says("\5", "\1" + packet(1, "C:\\a\0" + size + "\0" + date + "\0"));
    assertThat(link.take()).hasSize(2).startsWith("\6\1");
    return link.sent.get(1).latin1();
  }

  @BeforeEach
  void startReceiver() {
    receive();
  }

  @ParameterizedTest(name = "{0}")
  @ValueSource(strings = {"fbb-yappc-get", "linpac-yapptx-c"})
  void answersARealSenderAsItsRecordingDoes(String name) {
    host.protocol = new YappProtocol();
    receiveOnNewLink();
    List<Bytes> answers = new ArrayList<>();
    for (Recording.Line line : Recording.read("bin/" + name)) {
      if (line.marker().equals("A>")) {
        line.bytes().split(7).forEach(link::says);
      } else if (line.bytes().at(0) < ' ') {
        answers.add(line.bytes());
      }
    }
    assertThat(link.sent).isEqualTo(answers);
    assertThat(host.files()).isEqualTo(Map.of("p600.bin", Content.counting(600)));
    assertThat(host.outcomes()).containsExactly(Outcome.VERIFIED);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "1CBFAE74, 1994-05-31T21:51:40Z",
    "BC9FAE74, 1994-05-31T21:51:40Z",
    "FC010000, 2026-01-01T00:00:00Z",
    "1CBFAE7F, 1994-05-31T21:51:58Z",
    "00000000, "
  })
  void readsTheDatesOfRealSenders(String hex, Instant date) {
    YappHeader header = YappHeader.parse(Content.text("a\0  9\0" + hex + "\0")).orElseThrow();
    assertThat(header.offer().modified()).isEqualTo(Optional.ofNullable(date));
    assertThat(header.offersSums()).isTrue();
  }

  @Test
  void aSenderWithoutADateGetsNoSumsAndMaySendSeveralFiles() {
    assertThat(offer("256", "")).isEqualTo("\6\2");
    link.says(packet(2, "x".repeat(256)) + packet(0x10, "hello") + "\3\1");
    link.says(packet(1, "empty\0000\0") + "\3\1\4\1bye");
    assertThat(link.take()).containsExactly("\6\3", "\6\2", "\6\3", "\6\4");
    assertThat(host.files())
        .isEqualTo(Map.of("a", Content.text("x".repeat(256)), "empty", Bytes.EMPTY));
    assertThat(host.outcomes()).containsOnly(Outcome.UNVERIFIED);
    assertThat(host.chat() + host.textShown()).isEqualTo("[hello]bye");
  }

  @Test
  void resumesBeforeTheUntrustedEndOfItsFragment() {
    offer("2000", DATE);
    link.says(blocks(0, 1000) + "\2\372cut");
    assertThat(offer("2000", DATE)).isEqualTo("\25\10R\000680\0C\0");
    link.says(blocks(680, 2000) + "\3\1");
    assertThat(host.files()).isEqualTo(Map.of("a", CONTENT));
    assertThat(host.lastAttempt().outcome()).isEqualTo(Outcome.UNVERIFIED);
  }

  @ParameterizedTest(name = "dates {0} and {1}")
  @CsvSource({"1CBFAE74, 1CBFAE75", "00000000, 00000000"})
  void onlyTheSameDateAllowsAResume(String first, String second) {
    offer("2000", first);
    link.says(blocks(0, 1000));
    assertThat(offer("2000", second)).isEqualTo("\6\6");
  }

  @Test
  void aSenderThatStartsElsewhereIsNotSpliced() {
    offer("2000", DATE);
    link.says(blocks(0, 1000));
    offer("2000", DATE);
    link.says(blocks(0, 250));
    assertThat(link.take().get(0)).startsWith("\30");
    assertThat(host.fragments()).isEmpty();
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("\2\011123456789\0", 500, "wrong checksum"),
        Arguments.of("*** reconnected to N0NODE\r", 500, "something else"),
        Arguments.of("\3\1", 0, "before its announced size"),
        Arguments.of(blocks(0, 2000), 0, "more came"),
        Arguments.of(packet(0x18, "tired"), 500, "tired"),
        Arguments.of("", 500, "nothing came"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("faults")
  void aFaultLeavesNoFileAndOnlyCorrectBytes(String input, int kept, String cause) {
    offer("2000", DATE);
    link.says(blocks(0, 500) + input);
    waitSeconds(200);
    link.says(packet(0x10, "text is no progress"));
    waitSeconds(100);
    assertThat(host.lastAttempt().detail()).contains(cause);
    assertThat(link.take().get(0)).startsWith(cause.equals("tired") ? "\6\5" : "\30");
    assertThat(host.files()).isEmpty();
    assertThat(host.fragments()).isEqualTo(kept == 0 ? List.of() : List.of(CONTENT.take(kept)));
  }

  @ParameterizedTest
  @CsvSource({"-1, no size", "99999999999999999999, no size", "999999999999999, free space"})
  void aHeaderThatCannotBeTakenIsRefused(String size, String reason) {
    assertThat(offer(size, DATE)).startsWith("\25").contains(reason);
    assertThat(host.outcomes()).containsExactly(Outcome.REFUSED);
  }
}
