package org.hostbin.base;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import com.google.common.base.CharMatcher;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/** Decodes text files in the encodings and line endings that editors save. */
public final class TextFiles {
  /** Control characters that no text has, even with ANSI colours, a bell or a closing Ctrl-Z. */
  public static final CharMatcher BINARY =
      CharMatcher.inRange('\0', '\6').or(CharMatcher.inRange('\016', '\031'));

  private static final Bytes UTF_8_BOM = Bytes.of(0xef, 0xbb, 0xbf);

  private TextFiles() {}

  /**
   * Whether {@link #decode} reads the bytes as Latin-1: they are plain ASCII, or neither UTF-8 nor
   * UTF-16.
   */
  public static boolean isTakenForLatin1(Bytes bytes) {
    return !bytes.latin1().contains("\0") && Text.decode(bytes).equals(bytes.latin1());
  }

  /** Takes UTF-8, UTF-16 or Latin-1, with or without a byte-order mark, and any line ending. */
  public static String decode(Bytes bytes) {
    String text;
    if (bytes.startsWith(Bytes.of(0xff, 0xfe)) || bytes.startsWith(Bytes.of(0xfe, 0xff))) {
      text = new String(bytes.toArray(), UTF_16);
    } else if (bytes.size() >= 2 && (bytes.at(0) == 0 || bytes.at(1) == 0)) {
      // These files start with an ASCII character, so its zero half shows the byte order.
      text = new String(bytes.toArray(), bytes.at(0) == 0 ? UTF_16BE : UTF_16LE);
    } else {
      text = Text.decode(bytes.drop(bytes.startsWith(UTF_8_BOM) ? UTF_8_BOM.size() : 0));
    }
    // Text pasted from a web page has no-break spaces, and DOS editors end a file with Ctrl-Z.
    return text.replaceAll("\r+\n|\r", "\n").replace('\u00a0', ' ').replaceFirst("\\x1a\\z", "");
  }
}
