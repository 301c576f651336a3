package org.hostbin.bbs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.Stream;
import org.hostbin.Protocols;
import org.hostbin.settings.DialectFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SentCommandsTest {
  private final SentCommands sent = new SentCommands();

  private void type(String... lines) {
    Stream.of(lines)
        .map(line -> BbsCommand.parse(line, Protocols.all(), DialectFiles.ONLY_BUNDLED.get()))
        .forEach(sent::add);
  }

  @ParameterizedTest(name = "{0} and {1}")
  @CsvSource({
    "//RPRG map.bin, map.bin, true",
    "//RBIN map.bin, map.bin, true",
    "//rmacterminal map.bin, map.bin, true",
    "//READ map.bin, map.bin, false",
    "bget MAP.BIN, map.bin, true",
    "//ryapp maps\\Read Me.txt, Read_Me.txt, true",
    "YGET a very long name.txt, AVERYLON.TXT, true",
    "BGET map.bin, '', true",
    "BGET *.zip, one.zip, true",
    "BGET *.zip, one.exe, false",
    "BGET map.bin, map.exe, false",
    "BGET map.bin, m.bin, false",
    "BGET 地図.bin, 写真.bin, false",
    "BGET (a[.*, b, false",
    "//WPRG map.bin, map.bin, false",
    "I would like map.bin, map.bin, false",
    "hello, '', false"
  })
  void anOfferCountsAsRequestedOnlyIfItsNameFits(String line, String offered, boolean fits) {
    type(line);
    assertThat(sent.takeRequestFor(offered).isPresent()).isEqualTo(fits);
  }

  @Test
  void aRequestCoversOneFileAndOneWithWildcardsLastsUntilTheNextLine() {
    type("BGET a", "BGET b", "BGET *.zip");
    assertThat(Stream.of("b", "a", "a", "x.zip", "y.zip").map(sent::takeRequestFor))
        .map(Optional::isPresent)
        .containsExactly(true, true, false, true, true);
    type("thanks");
    assertThat(sent.takeRequestFor("z.zip")).isEmpty();
  }
}
