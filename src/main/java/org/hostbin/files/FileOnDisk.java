package org.hostbin.files;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import org.hostbin.base.FileNames;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;

/**
 * A file to send that is open only while it is being read. Thousands can therefore wait in a queue,
 * and Windows lets each be moved once it has gone.
 */
public final class FileOnDisk implements OutgoingFile {
  private final Path location;
  private final String path;
  private long size;
  private Instant modified;

  FileOnDisk(Path location, String path, long size, Instant modified) {
    this.location = location;
    this.path = path;
    this.size = size;
    this.modified = modified;
  }

  /** A file that goes by itself, under its own name. */
  public static FileOnDisk of(Path location) throws IOException {
    FileOnDisk file =
        new FileOnDisk(location, String.valueOf(location.getFileName()), 0, Instant.EPOCH);
    file.readAttributes();
    return file;
  }

  private void readAttributes() throws IOException {
    BasicFileAttributes now = Files.readAttributes(location, BasicFileAttributes.class);
    size = now.size();
    modified = now.lastModifiedTime().toInstant();
  }

  public Path location() {
    return location;
  }

  /** Fails if the file cannot be read any more. */
  @Override
  public void refresh() throws IOException {
    new SourceFile(location).close();
    readAttributes();
  }

  @Override
  public String name() {
    return FileNames.lastPart(path);
  }

  @Override
  public String path() {
    return path;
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
    try (FileChannel channel = FileChannel.open(location)) {
      return ChannelBytes.readUnlessResized(channel, size, position, count);
    }
  }
}
