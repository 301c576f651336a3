package org.hostbin.protocol.bin;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.Crc16;
import org.hostbin.data.FileBytes;

/**
 * Reads the offset at which a resume reply, {@code #OK#name#$size#crc}, asks the sender to begin.
 */
final class ResumePoint {
  private static final Pattern FRAGMENT = Pattern.compile("(?s).*#\\$ *(\\p{XDigit}+)# *(\\d+)#?");

  private ResumePoint() {}

  /**
   * 0 if the reply asks for no resume, and empty unless the fragment that it describes is the start
   * of this file. Its size is read as decimal, and as hex if that does not fit, since the #BIN#
   * specification marks hex with "$" elsewhere.
   */
  static Optional<Long> in(String okLine, FileBytes file) throws IOException {
    Matcher fragment = FRAGMENT.matcher(okLine);
    if (!fragment.matches()) {
      // Not within "#OK#", whose last character would pair with a name that starts with "$".
      return okLine.indexOf("#$", "#OK#".length()) >= 0 ? Optional.empty() : Optional.of(0L);
    }
    Integer crc = Ints.tryParse(fragment.group(2));
    for (int radix : new int[] {10, 16}) {
      Long size = Longs.tryParse(fragment.group(1), radix);
      if (size != null && crc != null && size <= file.size() && Crc16.BIN.of(file, size) == crc) {
        return Optional.of(size);
      }
    }
    return Optional.empty();
  }
}
