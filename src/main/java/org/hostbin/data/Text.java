package org.hostbin.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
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
  private static boolean isControl(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
