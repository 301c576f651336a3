package org.hostbin.protocol.xmodem;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestStation;

class XmodemPropertiesTest {
  private static Bytes padded(Bytes content, int received) {
    assertThat(received - content.size()).isBetween(0, 127);
    return content.concat(Content.text("\032".repeat(received - content.size())));
  }

  @Property(tries = 24, seed = "1")
  void everyVariantCrossesALossyChannelWithoutARepeatedBlock(
      @ForAll long seed,
      @ForAll XmodemProtocol protocol,
      @ForAll @IntRange(max = 4000) int size,
      @ForAll @IntRange(max = 20) int lossPercent) {
    Air air = new Air(lossPercent / 100.0, seed);
    TestStation a = air.station("N0CALL-1");
    TestStation b = air.station("N0CALL-2");
    a.host.protocol = b.host.protocol = protocol;
    Bytes content =
        protocol == XmodemProtocol.MACTERMINAL
            ? Wire.macBinary(size, size / 3)
            : Content.awkward(size, seed);
    b.receive(false);
    a.send("N0CALL-2", 0, Content.file("file", content));
    air.runUntil(() -> a.end != null && b.end != null);

    assertThat(a.end.job().succeeded() && b.end.job().succeeded())
        .as("%s %s", a.end, b.end)
        .isTrue();
    Bytes received = Iterables.getOnlyElement(b.host.files().values());
    assertThat(received).isEqualTo(padded(content, received.size()));
    long written =
        a.cable.requests.stream().filter(r -> !r.isCommand()).mapToInt(r -> r.body().size()).sum();
    assertThat(written).isLessThanOrEqualTo(received.size() / 128 * 133L + 8);
  }

  @Property(tries = 1000, seed = "2")
  void lostAddedAndChangedBytesOnACableAreRepaired(
      @ForAll long seed,
      @ForAll boolean longBlocks,
      @ForAll boolean controlBytes,
      @ForAll @IntRange(min = 1, max = 6000) int size) {
    SplittableRandom noise = new SplittableRandom(seed);
    ScriptedPeer from = new ScriptedPeer();
    ScriptedPeer to = new ScriptedPeer();
    Bytes content = Content.random(size, seed);
    for (ScriptedPeer end : List.of(from, to)) {
      end.link.packetRadio = false;
      end.host.protocol = longBlocks ? XmodemProtocol.ONE_K : XmodemProtocol.PLAIN;
    }
    from.send(Content.file("file", content));
    to.receive();
    int faults = 0;
    for (int step = 0;
        step < 10_000 && (from.host.result == null || to.host.result == null);
        step++) {
      for (List<ScriptedPeer> way : List.of(List.of(from, to), List.of(to, from))) {
        for (String frame : way.get(0).link.take()) {
          StringBuilder bytes = new StringBuilder(frame);
          // Few enough that ten tries are sure to suffice.
          if (noise.nextInt(8) == 0 && faults++ < 6) {
            int at = noise.nextInt(bytes.length());
            bytes.replace(
                at,
                at + noise.nextInt(2),
                noise.nextBoolean()
                    ? ""
                    : Character.toString(
                        controlBytes
                            ? "\1\2\4\6\25\30".charAt(noise.nextInt(6))
                            : noise.nextInt(0x20, 0x100)));
          }
          Content.text(bytes.toString()).split(64).forEach(way.get(1).link::says);
        }
        way.get(0).clock.advance(Duration.ofMillis(100));
      }
    }
    // A forged ACK or CAN can end the transfer, but must not spoil a file.
    assertThat(to.host.files()).hasSizeBetween(controlBytes ? 0 : 1, 1);
    to.host.files().values().forEach(got -> assertThat(got).isEqualTo(padded(content, got.size())));
    assertThat(from.host.result).isNotNull();
  }
}
