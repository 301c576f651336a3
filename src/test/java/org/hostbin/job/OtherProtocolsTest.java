package org.hostbin.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Map;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestStation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code receive} takes an offer in a protocol that it was not told to expect. */
class OtherProtocolsTest extends ScriptedPeer {
  private static final Bytes CONTENT = Content.random(3000, 1);

  @ParameterizedTest(name = "{0} where {1} is expected")
  @CsvSource({"yapp, bin", "bin, yapp"})
  void betweenTwoStations(String sent, String expected) {
    Air air = new Air();
    TestStation from = air.station("N0CALL-1");
    TestStation to = air.station("N0CALL-2");
    from.host.protocol = Protocols.named(sent);
    to.host.protocol = Protocols.named(expected);
    to.receive(false);
    from.send("N0CALL-2", 0, Content.file("one", CONTENT), Content.file("two", CONTENT.take(9)));
    air.runUntil(() -> from.end != null && to.end != null);
    assertThat(List.of(from.end.job(), to.end.job())).allMatch(JobResult::succeeded);
    assertThat(to.host.files()).isEqualTo(Map.of("one", CONTENT, "two", CONTENT.take(9)));
  }

  @ParameterizedTest(name = "cut {index}")
  @ValueSource(strings = {"\5\1", "Sending.\r\5\1", "\5|\1"})
  void yappIsNoticedHoweverANodeCutsItsOpening(String frames) {
    receive();
    Splitter.on('|').split(frames).forEach(link::says);
    assertThat(link.take()).containsExactly("\6\1");
  }

  @Test
  void butNotInTheMiddleOfText() {
    receive();
    link.says("a\5\1b\r");
    assertThat(link.take()).isEmpty();
  }
}
