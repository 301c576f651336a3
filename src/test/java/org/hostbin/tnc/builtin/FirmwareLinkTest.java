package org.hostbin.tnc.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.ax25.FrameType;
import org.junit.jupiter.api.Test;

class FirmwareLinkTest {
  @Property(tries = 25, seed = "1")
  void bothDirectionsArriveWholeAndInOrderDespiteLoss(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 7) int window,
      @ForAll @IntRange(max = 25) int lossPercent) {
    Air air = new Air(lossPercent / 100.0, seed);
    TestStation a = air.station("N0CALL-1");
    TestStation b = air.station("N0CALL-2");
    for (TestStation station : List.of(a, b)) {
      station.profile = station.profile.withSetup(List.of("O " + window, "N 0"));
      station.attach();
    }
    WatchedLink out = a.call("N0CALL-2");
    WatchedLink in = b.awaitCaller();
    air.runUntil(out::isConnected);
    out.stream(Content.random(5000, seed));
    in.stream(Content.random(3000, seed + 1));
    air.runUntil(() -> out.acknowledged() == 5000 && in.acknowledged() == 3000);
    air.waitSeconds(1);
    assertThat(in.received()).isEqualTo(Content.random(5000, seed));
    assertThat(out.received()).isEqualTo(Content.random(3000, seed + 1));
  }

  @Test
  void anIdleLinkIsCheckedAndFailsWhenThePeerIsGone() {
    Air air = new Air();
    air.station("N0CALL-2").attach();
    WatchedLink link = air.station("N0CALL-1").attach().call("N0CALL-2");
    RawTransmitter monitor = new RawTransmitter(air.channel);
    air.waitSeconds(600);
    assertThat(link.hasEnded()).isFalse();
    assertThat(monitor.heard(FrameType.RR))
        .anyMatch(frame -> frame.isCommand() && frame.control().pollFinal());
    air.channel.setCut(true);
    air.waitSeconds(320);
    assertThat(link.end().cause()).isEqualTo(LinkEvent.Cause.FAILED);
  }

  @Test
  void aGapIsRejectedOnceAndAnImpossibleAcknowledgementIsAFrameReject() {
    Air air = new Air();
    air.station("N0CALL-2").attach();
    RawTransmitter peer = new RawTransmitter(air.channel);
    for (int control : new int[] {0x3f, 0x02, 0x04, 0x61}) {
      peer.command("N0CALL-1", "N0CALL-2", control);
      air.waitSeconds(5);
    }
    assertThat(peer.heard)
        .extracting(frame -> frame.control().type())
        .containsExactly(FrameType.UA, FrameType.REJ, FrameType.FRMR);
    assertThat(peer.heard.get(2).info()).isEqualTo(Bytes.of(0x61, 0, 0x08));
  }
}
