package org.hostbin.cli.transfer;

import com.google.common.io.ByteStreams;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.files.SafeNames;
import org.hostbin.files.TemporaryFolder;

/** Standard input as a file. It is stored first, since a header needs its length and checksum. */
record PipedFile(TemporaryFolder folder, Path path) implements Closeable {
  /** Over three weeks on the air, so more is a pipe that never ends. */
  private static final long MAX_BYTES = 256 << 20;

  static PipedFile read(InputStream in, String name) throws IOException {
    TransferCommandRunner.requirePlainName("--name", name);
    TemporaryFolder folder = TemporaryFolder.create();
    try {
      Path path = folder.folder().resolve(SafeNames.encodableIn(folder.folder(), name));
      if (Files.copy(ByteStreams.limit(in, MAX_BYTES + 1), path) > MAX_BYTES) {
        throw CommandFailure.usage(
            "standard input has over 256 MB. Save it as a file, and send that.");
      }
      return new PipedFile(folder, path);
    } catch (IOException | CommandFailure failure) {
      folder.close();
      throw failure;
    }
  }

  @Override
  public void close() throws IOException {
    folder.close();
  }
}
