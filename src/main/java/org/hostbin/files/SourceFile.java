package org.hostbin.files;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;

/**
 * A file on disk, open for sending. Its size and date are those of its opening or last {@link
 * #refresh}. Reading fails once the size has changed.
 */
public final class SourceFile implements OutgoingFile, Closeable {
  private final String name;
  private final Path path;
  private FileChannel channel;
  private Instant modified;
  private long size;

  public SourceFile(Path path) throws IOException {
    // Opening a pipe would block, and a device has no length to announce.
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new IOException(Files.isDirectory(path) ? "it is a folder" : "it is not a plain file");
    }
    this.path = path;
    name = String.valueOf(path.getFileName());
    modified = Files.getLastModifiedTime(path).toInstant();
    size = Files.size(path);
    channel = FileChannel.open(path);
  }

  /** Between two attempts: takes the file as it is now, or the one that has replaced it. */
  @Override
  public void refresh() {
    try {
      SourceFile now = new SourceFile(path);
      close();
      channel = now.channel;
      size = now.size;
      modified = now.modified;
    } catch (IOException gone) {
      // The file that is open stays in use. Either it can be sent, or reading it will report the
      // error.
    }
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
    return ChannelBytes.readUnlessResized(channel, size, position, count);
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
