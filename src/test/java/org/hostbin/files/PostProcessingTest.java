package org.hostbin.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.container.MacBinary;
import org.hostbin.container.TextMode;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Macs;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.junit.jupiter.api.Test;

class PostProcessingTest {
  private final TestHost host = new TestHost(new VirtualScheduler());

  private String stored(PostProcessing postProcessing, Bytes content) throws IOException {
    IncomingFile file =
        new DownloadFolder(host.folder, postProcessing)
            .open(
                "N0CALL",
                new Offer("x", Offer.UNKNOWN_LENGTH, OptionalInt.empty(), Optional.empty()),
                Optional.empty(),
                true);
    file.write(0, content);
    String name = file.commit();
    assertThat(host.folder.resolve(".hostbin")).isEmptyDirectory();
    return host.files().get(name).latin1().replace(System.lineSeparator(), "\n");
  }

  @Test
  void paddingGoesOnlyOnRequestAndOnlyFromTheEnd() throws IOException {
    Bytes content = Content.text("a\032\r\nb\rc\n\0\032\032");
    assertThat(stored(PostProcessing.NONE, content)).isEqualTo(content.latin1());
    assertThat(stored(PostProcessing.TRIM_PADDING, content)).isEqualTo("a\032\r\nb\rc\n\0");
  }

  @Test
  void aTextEndsAtTheFirstCtrlZOfItsLastBlock() throws IOException {
    String early = "a\032" + "x".repeat(2000);
    assertThat(
            stored(PostProcessing.TEXT, Content.text(early + "\r\nb\rc\n\032left in memory\032\0")))
        .isEqualTo(early + "\nb\nc\n");
    assertThat(stored(PostProcessing.TEXT, Content.text("mac\r\0\0"))).isEqualTo("mac\n");
  }

  @Test
  void aLineEndSplitBetweenPiecesCountsOnce() throws IOException {
    String line = "x".repeat(TextMode.PIECE_BYTES - 1);
    assertThat(stored(PostProcessing.TEXT, Content.text(line + "\r\ny"))).isEqualTo(line + "\ny");
  }

  @Test
  void aContainerIsNeverTreatedAsText() throws Exception {
    Bytes container = MacBinary.write(Macs.file("x", "a\rb", "\0"), 2, warning -> {}).readAll();
    assertThat(stored(PostProcessing.TEXT, container)).isEqualTo(container.latin1());
  }
}
