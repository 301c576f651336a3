package org.hostbin.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the web page of release 0.2.0 has stored opens in every later one. */
class StoredPageFilesTest {
  private static final Path INBOX = Path.of("src/test/stored/0.2.0/inbox");

  @Test
  void aBookmarkKeepsItsSecret(@TempDir Path folder) throws IOException {
    Files.copy(INBOX.resolve(".hostbin/web-secret"), folder.resolve("web-secret"));
    assertThat(WebSecret.load(folder)).isEqualTo("c3cf98e027c3d8fd1df0a909ece1745e");
  }

  @Test
  void theLogbookNamesTheFilesThatMayBeDownloaded() {
    RecentLog log = new RecentLog();
    log.read(INBOX.resolve("log/logbook.jsonl"));
    assertThat(log.entries()).hasSize(12);
    assertThat(log.receivedFiles())
        .map(file -> RecentLog.text(file, "name"))
        .containsExactly("hello.txt");
  }
}
