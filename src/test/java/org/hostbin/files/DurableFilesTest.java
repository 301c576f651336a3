package org.hostbin.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.testing.TestHost;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DurableFilesTest {
  @TempDir Path dir;

  @Test
  void aFileIsCopiedToAnotherDiskUnderAHiddenNameAndReplacesNothing() throws IOException {
    Path memory = Path.of("/dev/shm");
    assumeTrue(
        Files.isWritable(memory) && !Files.getFileStore(memory).equals(Files.getFileStore(dir)),
        "needs a second disk at /dev/shm");
    Path other = Files.createTempDirectory(memory, "hostbin-test");
    try {
      Files.writeString(other.resolve("a"), "mine");
      Path finished = Files.writeString(dir.resolve("finished"), "new");
      assertThat(DurableFiles.giveFinalName(finished, other, "a")).isEqualTo("a-1");
      assertThat(TestHost.contents(other, "")).containsOnlyKeys("a", "a-1");
      assertThat(other.resolve("a-1")).hasContent("new");
      // A plain move, which copies under the final name, would have removed it.
      assertThat(finished).exists();
    } finally {
      MoreFiles.deleteRecursively(other, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
