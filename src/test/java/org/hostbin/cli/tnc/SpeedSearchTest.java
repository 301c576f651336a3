package org.hostbin.cli.tnc;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Air;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.identify.Identification;
import org.hostbin.tnc.identify.Identity;
import org.hostbin.tnc.identify.PacedPort;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.SerialLine;
import org.junit.jupiter.api.Test;

/** What a device's UART makes of the bytes of a search when they come at another speed. */
class SpeedSearchTest {
  /** All that is sent to a port that never answers, by the second at which it is written. */
  private final NavigableMap<Double, Integer> sent = new TreeMap<>();

  SpeedSearchTest() {
    Air air = new Air();
    MemoryPort cable = new MemoryPort("the cable", air.clock);
    cable
        .farEnd()
        .start(
            new Port.Receiver() {
              @Override
              public void received(Bytes bytes) {
                assertThat(bytes.size()).isOne();
                assertThat(sent.put(air.clock.now().toNanos() / 1e9, bytes.at(0))).isNull();
              }

              @Override
              public void lost(String reason, boolean orderly) {}
            });
    Identification.Plan plan =
        new Identification.Plan(
            false,
            TestStation.profile("generic"),
            TestStation.profile("scs-ptc"),
            false,
            Duration.ZERO,
            info -> false);
    List<Identity> found = new ArrayList<>();
    new Identification(new PacedPort(cable, air.clock), plan, air.clock, found::add).start();
    air.runUntil(() -> !found.isEmpty());
  }

  /** The line's level: a start bit, eight data bits and a stop bit for each byte, then idle. */
  private boolean level(double time, int baud) {
    double start = sent.floorKey(time);
    int bit = (int) ((time - start) * baud);
    return bit >= 9 || (bit > 0 && (sent.get(start) >> (bit - 1) & 1) == 1);
  }

  /** The UART starts at a falling edge, and samples the middle of each of its own bits. */
  private List<Integer> read(int tried, int right) {
    List<Integer> read = new ArrayList<>();
    double readyAt = 0;
    for (double start : sent.keySet()) {
      for (int bit = 0; bit < 9; bit++) {
        double edge = start + (bit + 1e-4) / tried;
        boolean falls = bit == 0 || (level(edge - 0.5 / tried, tried) && !level(edge, tried));
        if (falls && edge >= readyAt && !level(edge + 0.5 / right, tried)) {
          int value = 0;
          for (int i = 0; i < 8; i++) {
            value |= level(edge + (1.5 + i) / right, tried) ? 1 << i : 0;
          }
          read.add(value);
          readyAt = edge + 9.5 / right;
        }
      }
    }
    return read;
  }

  @Test
  void atTheRightSpeedEveryByteIsRead() {
    assertThat(read(9600, 9600)).containsExactlyElementsOf(sent.values()).contains(0x0d);
  }

  @Test
  void theSpeedsTriedBeforeTheRightOneMakeNoLineEndAndNoLinkChannel() {
    assertThat(PortProbe.SPEEDS).isSortedAccordingTo(Comparator.reverseOrder());
    for (int right : PortProbe.SPEEDS) {
      for (int tried : PortProbe.SPEEDS.subList(0, PortProbe.SPEEDS.indexOf(right))) {
        assertThat(read(tried, right)).as("%s for %s", tried, right).allMatch(b -> b >= 0xe0);
      }
    }
  }

  /** A KISS modem never answers, so it gets every speed. */
  @Test
  void noSpeedMakesTheMarkThatEndsAKissFrame() {
    for (int right : PortProbe.SPEEDS) {
      for (int tried : PortProbe.SPEEDS) {
        assertThat(read(tried, right)).as("%s for %s", tried, right).doesNotContain(0xc0);
      }
    }
  }

  @Test
  void noSlowerSpeedIsTriedOnceATncHasAnsweredAndFailed() throws Exception {
    Identity failed = new Identity.Failed("the TNC reports no link channels.", false);
    List<Identity> answers = List.of(new Identity.Silent(), new Identity.Unknown(""), failed);
    List<PortAddress> tried = new ArrayList<>();
    PortProbe.Found found =
        PortProbe.search(
            new PortAddress.Serial("tty", SerialLine.DEFAULT),
            address -> {
              tried.add(address);
              return answers.get(Math.min(tried.size(), answers.size()) - 1);
            });
    assertThat(tried).hasSize(3);
    assertThat(found).isEqualTo(new PortProbe.Found(failed, tried.get(2), false));
  }
}
