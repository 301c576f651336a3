package org.hostbin.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;

/** Turns bytes of unknown origin into text that is safe to show. */
public final class Text {
  private Text() {}

  /** Reads UTF-8 where the bytes are valid as such, and Latin-1 otherwise. */
  public static String decode(Bytes bytes) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.toArray())).toString();
    } catch (CharacterCodingException notUtf8) {
      return bytes.latin1();
    }
  }

  /** Spells out every character that could move a cursor, end a line or reorder the display. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if (c == '\t') {
        safe.append(' ');
      } else if (!isControl(c)) {
        safe.appendCodePoint(c);
      } else if (c < 0x20) {
        safe.append('^').append((char) (c + '@'));
      } else {
        safe.append(String.format("<%02X>", c));
      }
    }
    return safe.toString();
  }

  /** Whether a character steers the display instead of appearing on it. */
  public static boolean isControl(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }

  /** The longest start of {@code text} that takes at most {@code maxBytes} in UTF-8. */
  public static String truncateUtf8(String text, int maxBytes) {
    CharBuffer input = CharBuffer.wrap(text);
    UTF_8.newEncoder().encode(input, ByteBuffer.allocate(maxBytes), true);
    return text.substring(0, input.position());
  }

  /** Shortens a file name to {@code maxBytes} of UTF-8, keeping its extension where it can. */
  public static String shortenFileName(String name, int maxBytes) {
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
