package org.hostbin.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutboxFolderTest {
  @TempDir Path dir;

  @Test
  void aFileMovedOverTheDeliveredOneStaysThoughSizeAndDateAreTheSame() throws IOException {
    OutboxFolder folder = OutboxFolder.in(dir);
    Path file = Files.createDirectories(folder.outbox().resolve("N0CALL")).resolve("a");
    Files.writeString(file, "old");
    OutboxFile delivered = Iterables.getOnlyElement(folder.files(problem -> {}));
    Path newer = Files.writeString(dir.resolve("newer"), "new");
    Files.setLastModifiedTime(newer, Files.getLastModifiedTime(file));
    Files.move(newer, file, StandardCopyOption.REPLACE_EXISTING);

    assertThat(folder.moveToSent(delivered)).isFalse();
    assertThat(file).hasContent("new");
  }
}
