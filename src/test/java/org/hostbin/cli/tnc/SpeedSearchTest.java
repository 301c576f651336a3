package org.hostbin.cli.tnc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.testing.TestStation;
import org.junit.jupiter.api.Test;

/** What a TNC's UART makes of the probe's bytes when they come at one of the slower speeds. */
class SpeedSearchTest {
  /** The line's level: a start bit, eight data bits and a stop bit for each byte, then idle. */
  private static boolean level(Bytes sent, double bitTimes) {
    int index = (int) (bitTimes / 10);
    int bit = (int) bitTimes % 10;
    return index >= sent.size() || bit == 9 || (bit > 0 && (sent.at(index) >> (bit - 1) & 1) == 1);
  }

  /** {@code ratio} is the length of the receiver's bit, counted in the sender's. */
  private static List<Integer> misread(Bytes sent, double ratio) {
    List<Integer> read = new ArrayList<>();
    double time = 0;
    while (time < 10 * sent.size()) {
      if (level(sent, time)) {
        time += ratio / 16;
        continue;
      }
      int value = 0;
      for (int bit = 0; bit < 8; bit++) {
        value |= level(sent, time + (1.5 + bit) * ratio) ? 1 << bit : 0;
      }
      read.add(value);
      time += 9.5 * ratio;
    }
    return read;
  }

  @Test
  void noSpeedTriedBeforeTheRightOneEndsALineThatTheTncWouldTransmit() {
    Bytes entry = TestStation.profile("generic").entry();
    assertThat(misread(entry, 1)).as("at the right speed").endsWith(0x0d).hasSize(entry.size());
    for (int right = 0; right < ProbeCommand.SPEEDS.size(); right++) {
      for (int tried : ProbeCommand.SPEEDS.subList(0, right)) {
        double ratio = (double) tried / ProbeCommand.SPEEDS.get(right);
        assertThat(misread(entry, ratio)).as("%s of %s", tried, right).doesNotContain(0x0d);
        assertThat(misread(Bytes.of(1), ratio)).doesNotContain(0x0d);
      }
    }
  }
}
