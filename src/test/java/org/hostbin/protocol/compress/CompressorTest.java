package org.hostbin.protocol.compress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.hostbin.testing.Thorough;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CompressorTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "operators/csv-marine.csv operators/de-afug.md operators/form-ics205.html operators/gpx-car.gpx"
        + " operators/keps-amateur.tle operators/log-wsjtx.adi operators/log-yarc.cbr"
        + " operators/msg-gettysburg.txt operators/wx-discussion.txt operators/wx-flood.txt, 16600",
    "operators/jpg-winlink.jpg, 25400"
  })
  void realFilesPackToTheirTargetsAndComeBack(String names, int target) throws Exception {
    int total = 0;
    for (String name : names.split(" ")) {
      Bytes file = Bytes.copyOf(Files.readAllBytes(Needs.shared("samples").resolve(name)));
      Bytes stream = Streams.pack(file, Streams.ALL);
      assertThat(Streams.unpack(stream, file.size())).isEqualTo(file);
      total += stream.size();
    }
    assertThat(total).isLessThanOrEqualTo(target);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"corpus/alice29.txt, 37500", "corpus/geo, 48000", "corpus/fireworks.jpeg, 95000"})
  @Thorough("larger sample files")
  void soDoLargerOnes(String name, int target) throws Exception {
    realFilesPackToTheirTargetsAndComeBack(name, target);
  }

  static Stream<Arguments> filesThatSuitLzmaOrNothing() {
    Bytes block = Content.random(20_000, 1);
    Bytes text = Content.prose(17_000, 1);
    Bytes counters =
        Bytes.of(IntStream.range(0, 60_000).map(i -> (i / 4 * 3) >> (i % 4 * 8)).toArray());
    return Stream.of(
        Arguments.of("one byte", Bytes.of(200)),
        Arguments.of("short and random", block.take(50)),
        Arguments.of("random", Content.random(300_000, 2)),
        Arguments.of("zeros", Bytes.copyOf(new byte[300_000])),
        Arguments.of("a short repeat", Content.text(block.take(1000).latin1().repeat(100))),
        Arguments.of("a long repeat", Content.text(block.latin1().repeat(5))),
        Arguments.of("repeated text", Content.text(text.take(3000).latin1().repeat(40))),
        Arguments.of("counters", counters),
        Arguments.of("text, then random", text.concat(block).concat(block)),
        Arguments.of("a few letters, then random", text.take(300).concat(block)),
        Arguments.of(
            "random in base64",
            Content.text(Base64.getEncoder().encodeToString(Content.random(50_000, 3).toArray()))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("filesThatSuitLzmaOrNothing")
  void havingTheModelNeverCostsMore(String kind, Bytes file) throws Exception {
    Bytes stream = Streams.pack(file, Streams.ALL);
    assertThat(stream.size()).isLessThanOrEqualTo(Streams.pack(file, Streams.WITHOUT_MODEL).size());
    assertThat(Streams.unpack(stream, file.size())).isEqualTo(file);
  }

  private static List<String> heads(Bytes stream) {
    List<String> heads = new ArrayList<>();
    for (Bytes rest = stream; !rest.isEmpty(); rest = rest.drop(8 + rest.bigEndian(5, 3))) {
      heads.add(rest.at(0) + ":" + rest.bigEndian(2, 3));
    }
    return heads;
  }

  @Test
  void theModelStartsWithAShortSegmentAndReturnsAfterWhatItCannotPack() throws Exception {
    Bytes file =
        Content.prose(16_384, 1)
            .concat(Content.random(262_144, 1))
            .concat(Content.prose(50_000, 2));
    Bytes stream = Streams.pack(file, Streams.ALL);
    assertThat(heads(stream)).containsExactly("3:16384", "0:262144", "3:16384", "3:32768", "3:848");
    assertThat(Streams.unpack(stream, file.size())).isEqualTo(file);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a model after a short segment, 00 00 00 00 01 00 00 01 41 03 00 00 00 01 00 00 01 41",
    "a model segment that is too long, 03 00 00 80 01 00 00 01 41",
    "a model with properties, 03 01 00 00 01 00 00 01 41"
  })
  void aStreamThatWouldMakeNeedlessWorkIsRefused(String kind, String hex) {
    assertThatThrownBy(() -> Streams.unpack(Bytes.ofHex(hex), 100_000))
        .isInstanceOf(CorruptStreamException.class);
  }
}
