package org.hostbin.tnc.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlainDataFilterTest {
  private final List<String> seen = new ArrayList<>();
  private final PlainDataFilter filter =
      new PlainDataFilter(data -> seen.add(data.latin1()), reason -> seen.add("LOST"));

  /** Each frame is written in hex, with its PID first. */
  @ParameterizedTest
  @CsvSource({
    "f0 41; cf 42; cc 43; 01 44; f0; f0 45, A E",
    "08 82 f0 41; 08 01 42; 08 00 43; f0 44, ABC D",
    "08 80 f0 41, A",
    "08 81 f0 41; cf 58; 08 00 42, AB",
    "08 81 cf 41; 08 00 42; f0 43, C",
    "08 81 cc 41; f0 43; 08 00 42, C",
    "08 82 f0 41; 08 00 43; f0 44, LOST D",
    "08 00 43, LOST",
    "08 81, LOST",
    "08 81 f0 41; f0 42, LOST B",
    "08 81 f0 41; 08 80 f0 42, LOST B"
  })
  void onlyWholePlainDataPasses(String frames, String expected) {
    for (String frame : frames.split("; ")) {
      Bytes bytes = Bytes.ofHex(frame);
      filter.accept(bytes.at(0), bytes.drop(1));
    }

    assertThat(String.join(" ", seen)).isEqualTo(expected);
  }

  @Test
  void aFrameOfMoreThan32KbIsReportedOnceAndNotKept() {
    Segments.cut(Content.random(40_000, 1), 1024)
        .forEach(segment -> filter.accept(Segments.PID, segment));

    assertThat(seen).containsExactly("LOST");
  }

  @Property(tries = 100, seed = "1")
  void whatIsCutIsJoined(
      @ForAll @IntRange(min = 1, max = 1024) int size,
      @ForAll @IntRange(min = 16, max = 512) int maxBytes) {
    seen.clear();
    Bytes data = Content.random(size, maxBytes);
    for (Bytes segment : Segments.cut(data, maxBytes)) {
      assertThat(segment.size()).isLessThanOrEqualTo(maxBytes);
      filter.accept(Segments.PID, segment);
    }

    assertThat(seen).containsExactly(data.latin1());
  }
}
