package org.hostbin.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;

/** A file on disk, open for sending. Its size and date are those it had when it was opened. */
public final class SourceFile implements OutgoingFile, Closeable {
  private final String name;
  private final Instant modified;
  private final FileChannel channel;
  private final long size;

  public SourceFile(Path path) throws IOException {
    // Opening a pipe would block, and a device has no length to announce.
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new IOException(Files.isDirectory(path) ? "it is a folder" : "it is not a plain file");
    }
    name = String.valueOf(path.getFileName());
    modified = Files.getLastModifiedTime(path).toInstant();
    size = Files.size(path);
    channel = FileChannel.open(path);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Instant modified() {
    return modified;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public Bytes read(long position, int count) throws IOException {
    return ChannelBytes.read(channel, position, count);
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException failure) {
      // Nothing was written, so nothing can be lost.
    }
  }
}
