package org.hostbin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.files.DownloadFolder;
import org.hostbin.testing.Content;
import org.hostbin.testing.FileSystemRules;
import org.hostbin.web.RecentLog;
import org.hostbin.web.WebAddress;

/** What the web page reads by itself. HTTP is read by the JDK. */
final class WebTargets {
  private WebTargets() {}

  static List<Target> all() {
    return List.of(
        new Target("web-address", WebTargets::address, () -> seeds("8080", "[::1]:80", "pi:1")),
        new Target(
            "logbook",
            input -> new RecentLog().add(Text.decode(input)),
            () ->
                seeds(
                    "{\"event\":\"file\",\"sent\":false,\"name\":\"a\",\"outcome\":\"verified\"}")),
        new Target(
            "download-path",
            WebTargets::downloadPath,
            () ->
                seeds(
                    "d/file",
                    "d/../outbox/file",
                    "link/file",
                    "d\\..\\..\\file",
                    ".hostbin/file")));
  }

  private static List<Bytes> seeds(String... texts) {
    return Stream.of(texts).map(Content::text).toList();
  }

  private static void address(Bytes input) {
    try {
      assertThat(WebAddress.parse(Text.decode(input)).port()).isBetween(0, 65_535);
    } catch (IllegalArgumentException refused) {
      assertThat(refused).hasMessageStartingWith("give a port");
    }
  }

  private static void downloadPath(Bytes input) throws IOException {
    Path dir = FileSystemRules.values()[input.size() % 3].newFolder();
    for (String folder : List.of("..", "d", "outbox", ".hostbin")) {
      Files.writeString(
          Files.createDirectories(dir.resolve(folder).normalize()).resolve("file"), folder);
    }
    Files.createSymbolicLink(dir.resolve("link"), dir.getParent());
    new DownloadFolder(dir)
        .receivedFile(Text.decode(input))
        .ifPresent(served -> assertThat(served).hasContent("d"));
  }
}
