package org.hostbin.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SizeOrTimeTest {
  @ParameterizedTest
  @CsvSource({
    "20k, 20480",
    "20K, 20480",
    "20kB, 20480",
    "20 KiB, 20480",
    "20000, 20000",
    "900B, 900",
    "1M, 1048576",
    "0.5mb, 524288",
    "90s, 90",
    "3min, 180",
    "3 MIN, 180",
    "1.5min, 90",
    "1h, 3600"
  })
  void spellingsAtOneByteASecond(String text, long bytes) {
    assertThat(SizeOrTime.parse(text).bytes(Duration::toSeconds)).isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource({
    "0, more than 0",
    "0min, more than 0",
    "-5k, more than 0",
    "3m, Write 3min or 3M",
    "99999999999999999999, too large",
    "99999999999h, too large",
    "9999T, too large",
    "'', neither",
    "k, neither",
    "20x, neither",
    "1.2.3k, neither",
    "'20,000', neither",
    "640x480, neither"
  })
  void mistakes(String text, String words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SizeOrTime.parse(text))
        .withMessageContaining(words);
  }
}
