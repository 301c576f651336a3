package org.hostbin.protocol.yapp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.radio.Redial;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Recording;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestStation;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class YappSenderTest extends ScriptedPeer {
  private void offer(String name, Bytes content) {
    host.protocol = new YappProtocol();
    send(Content.file(name, content));
  }

  private String answer(String bytes) {
    link.says(bytes);
    clock.advance(Duration.ZERO);
    return String.join("", link.take());
  }

  @Test
  void sendsTheStreamThatTheRealBbsTook() {
    offer("y1.bin", Content.counting(600));
    Bytes recorded = Bytes.EMPTY;
    for (Recording.Line line : Recording.read("bin/fbb-yappc-put")) {
      if (line.marker().equals("B>")) {
        answer(line.bytes().latin1());
      } else if (line.bytes().at(0) < ' ') {
        recorded = recorded.concat(line.bytes());
      }
    }
    assertThat(link.sent.stream().reduce(Bytes.EMPTY, Bytes::concat)).isEqualTo(recorded);
    assertThat(link.sent).extracting(Bytes::size).containsExactly(2, 22, 256, 256, 97, 2, 2);
    assertThat(host.outcomes()).containsExactly(Outcome.VERIFIED);
  }

  @Test
  void withoutSumsBlocksAreShortAndNothingIsVerified() {
    offer("a", Content.text("x".repeat(130)));
    answer("\6\1");
    assertThat(answer("\6\2")).isEqualTo("\2\177" + "x".repeat(127) + "\2\3xxx\3\1");
    assertThat(answer("\6\3")).isEqualTo("\4\1");
    link.ends(LinkEvent.Cause.FAILED);
    assertThat(host.outcomes()).containsExactly(Outcome.UNVERIFIED);
  }

  @ParameterizedTest(name = "sums: {0}")
  @ValueSource(booleans = {true, false})
  void resumesWhereItIsAskedTo(boolean sums) {
    offer("a", Content.text("123456789"));
    answer("\6\1");
    assertThat(answer(sums ? "\25\6R\0008\0C\0" : "\25\4R\0008\0"))
        .isEqualTo(sums ? "\2\00199\3\1" : "\2\0019\3\1");
    answer("\6\3");
    assertThat(host.outcomes()).containsExactly(Outcome.UNVERIFIED);
  }

  static Stream<Arguments> endings() {
    return Stream.of(
        Arguments.of("\25\5R\00010\0", "\30", Outcome.REFUSED),
        Arguments.of("\25\4R\0\200\0", "\30", Outcome.REFUSED),
        Arguments.of("\25\6exists", "", Outcome.REFUSED),
        Arguments.of("\6\6\30\17Checksum error\r", "\6\5", Outcome.BROKEN),
        Arguments.of("\6\6\30\4stop", "\6\5", Outcome.ABORTED),
        Arguments.of("\6\6", "\3\1", Outcome.BROKEN),
        Arguments.of("what?\r", "", Outcome.UNANSWERED));
  }

  @ParameterizedTest(name = "case {index}")
  @MethodSource("endings")
  void theseEndIt(String input, String reply, Outcome outcome) {
    offer("a", Content.text("123456789"));
    answer("\6\1");
    assertThat(answer(input)).contains(reply);
    waitSeconds(301);
    assertThat(host.outcomes()).containsExactly(outcome);
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3})
  void twoStationsResumeAfterACutOnALossyChannel(long seed) {
    Air air = new Air(0.1, seed);
    TestStation a = air.station("N0CALL-1");
    TestStation b = air.station("N0CALL-2");
    a.host.protocol = b.host.protocol = new YappProtocol();
    Bytes content = Content.awkward(20_000, seed);
    b.receive(true);
    a.send("N0CALL-2", 3, Content.file("one", content), Content.file("two", Bytes.EMPTY));
    air.runUntil(() -> b.host.position() > 10_000);
    air.channel.setCut(true);
    air.runUntil(() -> !a.host.all(Redial.class).isEmpty());
    air.channel.setCut(false);
    air.runUntil(() -> a.end != null && b.end != null);
    assertThat(b.host.files()).isEqualTo(Map.of("one", content, "two", Bytes.EMPTY));
    assertThat(a.end.job().succeeded()).isTrue();
    assertThat(a.end.job().files().get(0).offset()).isGreaterThan(9600);
  }

  @Test
  void aReceiverThatStartsLateOrAsksFirstStillGetsTheOffer() {
    offer("a", Content.text("x"));
    waitSeconds(31);
    assertThat(link.take()).containsExactly("\5\1", "\5\1");
    assertThat(answer("\5\2")).isEqualTo("\5\1");
    assertThat(answer("\5\2\0")).isEqualTo("\5\1");
    assertThat(answer("\6\1\6\1")).startsWith("\1").containsOnlyOnce("a\0");
    assertThat(host.textShown()).isEmpty();
  }

  @Test
  void anAcknowledgedCancelIsARefusalAndGetsTheNameAgainInAscii() {
    offer("Gr\u00f6\u00dfe \u65e5.txt", Content.text("x"));
    answer("\6\1");
    assertThat(answer("\6\5")).isEqualTo("\5\1");
    assertThat(answer("\6\1")).contains("Grosse__.txt\0");
    answer("\6\5");

    assertThat(host.outcomes()).containsExactly(Outcome.REFUSED);
  }

  @Test
  void aReceiverThatLeavesAfterRefusingANameIsNotWaitedFor() {
    offer("\u00e4", Content.text("x"));
    answer("\6\1");
    answer("\6\5");
    waitSeconds(30);

    assertThat(host.lastAttempt().detail()).contains("refused", "not ASCII");
  }

  @ParameterizedTest
  @CsvSource({"YAPPC Checksum Error, BROKEN", "Failed to save YAPP File, ABORTED"})
  void theReasonMayFollowAnEmptyCancel(String reason, Outcome outcome) {
    offer("a", Content.text("x"));
    answer("\6\1");
    answer("\6\6");
    assertThat(answer("\30\0")).isEqualTo("\6\5");
    answer(reason + "\r\6\3");

    assertThat(host.outcomes()).containsExactly(outcome);
    assertThat(host.lastAttempt().detail()).isEqualTo("the receiver cancelled (" + reason + ")");
  }

  @Test
  void anEmptyCancelWithNothingAfterItEndsPromptly() {
    offer("a", Content.text("x"));
    answer("\30\0");
    waitSeconds(3);

    assertThat(host.outcomes()).containsExactly(Outcome.REFUSED);
  }
}
