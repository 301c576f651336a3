package org.hostbin.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class Crc16Test {
  static Stream<Arguments> vectors() {
    return Stream.of(
        arguments(Bytes.EMPTY, 0, 0, 65535),
        arguments(Content.text("A"), 65, 22757, 47381),
        arguments(Content.text("ABC"), 6822, 14740, 62728),
        arguments(Content.text("123456789"), 48879, 12739, 10673),
        arguments(Content.text("123456789\0\0"), 12739, 57227, 2948),
        arguments(Content.text("\0\0\000123456789"), 48879, 12739, 46394),
        arguments(Content.counting(600), 59948, 6807, 45414),
        arguments(Content.text("\377".repeat(1000)), 3336, 63316, 62199),
        arguments(Content.text("\0".repeat(1000)), 0, 0, 1443));
  }

  @ParameterizedTest(name = "vector {index}")
  @MethodSource("vectors")
  void matchesTheValuesOfRealPrograms(Bytes input, int bin, int xmodem, int ccittFalse) {
    assertThat(Crc16.BIN.of(input)).isEqualTo(bin);
    assertThat(Crc16.XMODEM.of(input)).isEqualTo(xmodem);
    assertThat(Crc16.CCITT_FALSE.of(input)).isEqualTo(ccittFalse);
    assertThat(Crc16.BIN.update(Crc16.BIN.of(input.take(2)), input.drop(2))).isEqualTo(bin);
  }
}
