package org.hostbin.protocol.bin;

import com.google.common.base.Ascii;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.LineBuffer;
import org.hostbin.base.TextFiles;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/**
 * Looks for a header at the start of any line or frame. It holds back only what could still become
 * one, so that a prompt without a line ending is passed on at once.
 */
final class HeaderScanner {
  /** Allows for a long path in the name. */
  private static final int MAX_HEADER_BYTES = 512;

  /** F6FBB's header has no name; the line before it does. */
  private static final Pattern ANNOUNCEMENT =
      Pattern.compile(".*Ready to send (.+) with AUTOBIN.*");

  /** Compressed data has about nine binary characters in so many bytes. */
  private static final int REMEMBERED_BYTES = 128;

  /**
   * One frame, taken apart.
   *
   * @param text what came before the header, or all that is not held back
   * @param rest what came after the header
   */
  record Scan(Bytes text, Optional<BinHeader> header, Bytes rest) {}

  private final StringBuilder candidate = new StringBuilder();
  private final LineBuffer lines = new LineBuffer();
  private String announcedName = "";
  private String recentText = "";

  Scan scan(Bytes frame) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < frame.size(); i++) {
      char c = (char) frame.at(i);
      if (isLineEnd(c) && !candidate.isEmpty()) {
        Optional<BinHeader> header = BinHeader.parse(Bytes.ofLatin1(candidate.toString()));
        boolean standsAlone = i == frame.size() - 1 && text.toString().isBlank();
        if (header.filter(one -> standsAlone || isCredible(one, text)).isPresent()) {
          candidate.setLength(0);
          Bytes before = pass(text);
          return new Scan(
              before, Optional.of(header.get().orNamed(announcedName)), frame.drop(i + 1));
        }
      }
      if (!candidate.isEmpty() && !continuesCandidate(c)) {
        text.append(takeHeldBack().latin1());
      }
      boolean starts = c == '#' && (i == 0 || isLineEnd((char) frame.at(i - 1)));
      (starts || !candidate.isEmpty() ? candidate : text).append(c);
    }
    return new Scan(pass(text), Optional.empty(), Bytes.EMPTY);
  }

  /**
   * After a reset or a refusal, the rest of a file can arrive as text. A header in that, with no
   * CRC to prove it wrong, would store a file that nobody sent.
   */
  private boolean isCredible(BinHeader header, CharSequence before) {
    return header.promisesChecksum() || TextFiles.BINARY.countIn(lastOf(recentText + before)) < 2;
  }

  private static String lastOf(String text) {
    return text.substring(Math.max(0, text.length() - REMEMBERED_BYTES));
  }

  Bytes takeHeldBack() {
    Bytes held = Bytes.ofLatin1(candidate.toString());
    candidate.setLength(0);
    return held;
  }

  private boolean continuesCandidate(char c) {
    int length = candidate.length();
    return length < BinHeader.KEYWORD.length()
        ? Ascii.toUpperCase(c) == BinHeader.KEYWORD.charAt(length)
        : length < MAX_HEADER_BYTES && !isLineEnd(c);
  }

  private static boolean isLineEnd(char c) {
    return c == '\r' || c == '\n';
  }

  private Bytes pass(StringBuilder passed) {
    Bytes text = Bytes.ofLatin1(passed.toString());
    recentText = lastOf(recentText + passed);
    for (Bytes line : lines.add(text)) {
      Matcher announcement = ANNOUNCEMENT.matcher(Text.decode(line));
      announcedName = announcement.matches() ? announcement.group(1) : "";
    }
    return text;
  }
}
