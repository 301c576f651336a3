package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.support.DosTime;
import org.hostbin.testing.Content;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BinHeaderTest {
  private static BinHeader parse(String line) {
    return BinHeader.parse(Content.text(line)).orElseThrow();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "FBB, #BIN#9, '', -1, false, false",
    "bget, #BIN#9#|48879#$1CBFAE74#nine.bin, nine.bin, 48879, true, false",
    "the 1994 text, #BIN#9#|48879#$1CBFAE74?#nine.bin, nine.bin, 48879, true, true",
    "any case, #bin#9#|48879#$1cbfae74?#nine.bin, nine.bin, 48879, true, true",
    "XPacket, #BIN#9#|48879#$1CBFAE74#C:\\NINE.BIN, C:\\NINE.BIN, 48879, true, false",
    "PoPT, #BIN#9#|48879#$00000000#NINE.BIN, NINE.BIN, 48879, false, false",
    "FlexPacket, #BIN#9#|10673#$482324084?#NINE.BIN, NINE.BIN, 10673, true, false",
    "GPNG swapped, #BIN#9#|nine.bin#$00000000?#12739, nine.bin, 12739, false, false",
    "BCM, #BIN#00009#|00065#$1CBFAE74#nine.bin, nine.bin, 65, true, false",
    "BCM mail, #BIN#9#|48879, '', 48879, false, false",
    "short date, #BIN#9#|1#$  AE74?#x, x, 1, false, false",
    "nonsense date, #BIN#9#|1#$zz#x, x, 1, false, false",
    "no date, #BIN#9#|1#x, x, 1, false, false",
    "no CRC, #BIN#9##$1CBFAE74?#x, x, -1, true, false",
    "date first, #BIN#9#$1CBFAE74#|7#x, x, 7, true, false",
    "CRC too large, #BIN#9#|99999#$1CBFAE74#x, x, -1, true, false",
    "odd name, #BIN#9#|1#$1CBFAE74#$a #1.txt, $a #1.txt, 1, true, false"
  })
  void readsEveryDialect(
      String who, String line, String name, int crc, boolean dated, boolean resumes) {
    BinHeader header = parse(line);
    assertThat(header.offer())
        .isEqualTo(
            new Offer(
                name,
                9,
                crc < 0 ? OptionalInt.empty() : OptionalInt.of(crc),
                Optional.of(Content.DATE).filter(any -> dated)));
    assertThat(header.offersResume()).isEqualTo(resumes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"#BIN###$5D930CDB#s.bin", "#BIN#", "#BIN#99999999999999999999999"})
  void aMissingOrAbsurdLengthIsNoLength(String line) {
    assertThat(parse(line).offer().length()).isEqualTo(Offer.UNKNOWN_LENGTH);
  }

  @ParameterizedTest
  @ValueSource(strings = {"#BIN# is a protocol", "#BIN#9 files were sent", "#BIN#-5", "#BI"})
  void textThatMentionsTheKeywordIsNoHeader(String line) {
    assertThat(BinHeader.parse(Content.text(line))).isEmpty();
  }

  @Test
  void ourHeaderIsShortAndItsNameIsOneSafeWord() {
    OutgoingFile file =
        Content.file("my file #1:\r" + "ü".repeat(200) + ".tar", Content.text("123456789"));
    Bytes header = BinHeader.format(file, 65, true, false);
    assertThat(header.size()).isBetween(78, 79);
    assertThat(Text.decode(header)).matches("#BIN#9#\\|65#\\$1CBFAE74\\?#my_file__1__ü+\\.tar\r");
  }

  @Test
  void datesOutsideTheDosRangeBecomeTheNearestInside() {
    assertThat(DosTime.encode(Content.DATE)).isEqualTo(0x1CBFAE74L);
    assertThat(DosTime.encode(Instant.EPOCH)).isEqualTo(0x00210000L);
    assertThat(DosTime.decode(DosTime.encode(Instant.parse("2500-01-01T00:00:00Z"))))
        .contains(Instant.parse("2107-12-31T23:59:58Z"));
  }
}
