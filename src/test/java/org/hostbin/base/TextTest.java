package org.hostbin.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.Test;

class TextTest {
  @Test
  void nothingThatSteersATerminalSurvives() {
    assertThat(Text.printable("a\033[2J\r\n\u009b\u202e\u007fü"))
        .isEqualTo("a^[[2J^M^J<9B><202E><7F>ü");
  }

  @Test
  void readsUtf8OrElseLatin1() {
    assertThat(Text.decode(Bytes.ofUtf8("Grüße"))).isEqualTo("Grüße");
    assertThat(Text.decode(Bytes.ofLatin1("Grüße"))).isEqualTo("Grüße");
  }

  @Test
  void shorteningKeepsTheExtensionAndWholeCharacters() {
    assertThat(FileNames.shorten("üüüüüü.txt", 9)).isEqualTo("üü.txt");
    assertThat(FileNames.shorten("a." + "x".repeat(20), 6)).isEqualTo("a.xxxx");
  }

  @Test
  void eachKindOfLineEndCountsOnceEvenWhenSplit() {
    LineBuffer buffer = new LineBuffer();
    List<Bytes> lines =
        Stream.of("a\r", "\nb\n", "c\r\rd")
            .flatMap(piece -> buffer.add(Content.text(piece)).stream())
            .toList();
    assertThat(lines).extracting(Bytes::latin1).containsExactly("a", "b", "c", "");
    assertThat(buffer.unfinished().latin1()).isEqualTo("d");
  }

  @Test
  void aLineWithoutEndIsBroken() {
    assertThat(new LineBuffer().add(Content.text("x".repeat(3000))))
        .extracting(Bytes::size)
        .containsExactly(1024, 1024);
  }
}
