package org.hostbin.base;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * Read-only slices and concatenations of file contents, so that a container can be sent without
 * being built in memory or on disk.
 */
public final class FileViews {
  private FileViews() {}

  private interface Reader {
    Bytes read(long position, int count) throws IOException;
  }

  private record View(long size, Reader reader) implements FileBytes {
    @Override
    public Bytes read(long position, int count) throws IOException {
      Objects.checkFromIndexSize(position, count, size);
      return reader.read(position, count);
    }
  }

  public static FileBytes empty() {
    return of(Bytes.EMPTY);
  }

  public static FileBytes of(Bytes bytes) {
    return new View(bytes.size(), (position, count) -> bytes.drop(position).take(count));
  }

  public static FileBytes slice(FileBytes whole, long from, long size) {
    Objects.checkFromIndexSize(from, size, whole.size());
    return new View(size, (position, count) -> whole.read(from + position, count));
  }

  public static FileBytes join(List<FileBytes> parts) {
    List<FileBytes> fixed = List.copyOf(parts);
    long size = fixed.stream().mapToLong(FileBytes::size).sum();
    return new View(size, (position, count) -> readJoined(fixed, position, count));
  }

  private static Bytes readJoined(List<FileBytes> parts, long position, int count)
      throws IOException {
    Bytes result = Bytes.EMPTY;
    long start = 0;
    for (FileBytes part : parts) {
      long from = position + result.size() - start;
      int wanted = (int) Math.max(0, Math.min(count - result.size(), part.size() - from));
      if (wanted > 0) {
        result = result.concat(part.read(from, wanted));
      }
      start += part.size();
    }
    return result;
  }
}
