package org.hostbin.base;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Optional;
import org.hostbin.data.Bytes;

/** Fits file names into the room that a protocol or a file system has. */
public final class FileNames {
  /** The longest path of a file inside a folder that is sent, in bytes of UTF-8. */
  public static final int MAX_PATH_BYTES = 1024;

  /** The most parts in such a path, the file's name included. */
  public static final int MAX_PATH_PARTS = 32;

  private FileNames() {}

  /** The file's own name in a path that has {@code /} between its parts. */
  public static String lastPart(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Words for the operator, if a path is past one of the limits. */
  public static Optional<String> limitExceededBy(String path) {
    if (Bytes.ofUtf8(path).size() > MAX_PATH_BYTES) {
      return Optional.of("its path has over " + MAX_PATH_BYTES + " bytes");
    }
    return Optional.of("its path has over " + MAX_PATH_PARTS + " parts")
        .filter(any -> CharMatcher.is('/').countIn(path) >= MAX_PATH_PARTS);
  }

  /** The longest start of {@code text} that takes at most {@code maxBytes} in UTF-8. */
  private static String truncateUtf8(String text, int maxBytes) {
    CharBuffer input = CharBuffer.wrap(text);
    UTF_8.newEncoder().encode(input, ByteBuffer.allocate(maxBytes), true);
    return text.substring(0, input.position());
  }

  /** Shortens a file name to {@code maxBytes} of UTF-8, keeping its extension where it can. */
  public static String shorten(String name, int maxBytes) {
    int dot = name.lastIndexOf('.');
    String extension = dot > 0 ? name.substring(dot) : "";
    int extensionBytes = Bytes.ofUtf8(extension).size();
    if (extensionBytes > maxBytes / 2) {
      return truncateUtf8(name, maxBytes);
    }
    String stem = name.substring(0, name.length() - extension.length());
    return truncateUtf8(stem, maxBytes - extensionBytes) + extension;
  }
}
