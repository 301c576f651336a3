package org.hostbin.base;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import org.hostbin.data.Bytes;

/** Fits file names into the room that a protocol or a file system has. */
public final class FileNames {
  private FileNames() {}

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
