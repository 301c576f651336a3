package org.hostbin.tnc.hostmode.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
import org.hostbin.testing.Content;
import org.hostbin.testing.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodecTest {
  /** The recorder's own reading of an exchange, such as: ch1 cmd "G" -> code 7 "two". */
  private static final Pattern NOTE =
      Pattern.compile("# +ch(\\d+) (cmd|data) .* -> code (\\d)(?: \"([^\\\\]*)\")?.*");

  @Test
  void everyRecordedExchangeDecodesAsTheRecorderReadItAndEncodesBack() throws IOException {
    Set<Reply.Code> codes = EnumSet.noneOf(Reply.Code.class);
    int exchanges = 0;
    for (String name : Recording.namesIn("hostmode")) {
      List<Recording.Line> lines = Recording.read(name);
      for (int i = 1; i < lines.size(); i++) {
        Matcher note = NOTE.matcher(lines.get(i).comment());
        if (note.matches()) {
          Request request = request(lines.get(i - 1).bytes());
          Reply reply = reply(lines.get(i).bytes());
          assertThat(request.channel()).isEqualTo(Integer.parseInt(note.group(1)));
          assertThat(request.isCommand()).isEqualTo(note.group(2).equals("cmd"));
          assertThat(reply.code().number).isEqualTo(Integer.parseInt(note.group(3)));
          if (note.group(4) != null) {
            assertThat(reply.body().latin1()).isEqualTo(note.group(4));
          }
          boolean selective = request.body().latin1().matches("G[01]");
          assertThat(selective || request.isPlausibleReply(reply))
              .as(name + lines.get(i).comment())
              .isTrue();
          codes.add(reply.code());
          exchanges++;
        }
      }
    }
    assertThat(exchanges).isEqualTo(661);
    assertThat(codes).containsExactly(Reply.Code.values());
  }

  private static Request request(Bytes wire) {
    RequestDecoder decoder = new RequestDecoder();
    for (int i = 0; i < wire.size() - 1; i++) {
      assertThat(decoder.accept(wire.at(i))).isEmpty();
    }
    Request request = decoder.accept(wire.at(wire.size() - 1)).orElseThrow();
    assertThat(request.encode()).isEqualTo(wire);
    return request;
  }

  private static Reply reply(Bytes wire) {
    for (int size = 0; size < wire.size(); size++) {
      assertThat(ReplyDecoder.decode(wire.take(size))).isInstanceOf(ReplyDecoder.Incomplete.class);
    }
    ReplyDecoder.Complete complete =
        (ReplyDecoder.Complete) ReplyDecoder.decode(wire.concat(Bytes.of(9)));
    assertThat(complete.surplus()).isEqualTo(Bytes.of(9));
    assertThat(complete.reply().encode()).isEqualTo(wire);
    return complete.reply();
  }

  @Test
  void anUnknownCodeOrEndlessTextIsMalformed() {
    assertThat(ReplyDecoder.decode(Bytes.of(1, 8))).isInstanceOf(ReplyDecoder.Malformed.class);
    assertThat(ReplyDecoder.decode(Content.text("\1\1" + "x".repeat(2000))))
        .isInstanceOf(ReplyDecoder.Malformed.class);
  }

  @ParameterizedTest
  @CsvSource({
    "(1) CONNECTED to N0CALL-2 via N0CALL-5 N0CALL-6, CONNECTED, N0CALL-2 via N0CALL-5 N0CALL-6",
    "(1) CONNECTED to N0CALL-1 - 00/00/00 00:00:05, CONNECTED, N0CALL-1",
    "(12) DISCONNECTED fm N0CALL-2, DISCONNECTED, N0CALL-2",
    "'(1) DISCONNECTED fm 0:SWITCH\r', DISCONNECTED, SWITCH",
    "Connected to 2:n0call via ???, CONNECTED, N0CALL",
    "(1) BUSY fm N0CALL-2, BUSY, N0CALL-2",
    "CONNECT REQUEST fm N0CALL-1, CONNECT_REQUEST, N0CALL-1",
    "(1) LINK FAILURE with N0CALL-9, LINK_FAILURE, N0CALL-9",
    "(1) LINK RESET fm N0CALL-1, LINK_RESET, N0CALL-1",
    "(1) LINK RESET to N0CALL-2, LINK_RESET, N0CALL-2",
    "(1) FRAME REJECT to N0CALL-1 (C32201), FRAME_REJECT, N0CALL-1",
    "(1) FRAME REJECT fm N0CALL-2 (024003), FRAME_REJECT, N0CALL-2",
    "(1) PID changed to (CF), PID_CHANGED, ''",
    "(1) CONNECTED to BUSY, CONNECTED, BUSY",
    "'', OTHER, ''"
  })
  void readsEveryLinkStatus(String text, LinkStatus.Kind kind, String route) {
    LinkStatus status = LinkStatus.parse(text);
    assertThat(status.kind()).isEqualTo(kind);
    assertThat(status.route().map(Route::toString).orElse("")).isEqualTo(route);
  }
}
