package org.hostbin.transfer.bin;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.bytes.Crc16;
import org.hostbin.data.FileBytes;

/** Where to begin sending, and the CRC of the bytes before that. */
record ResumePoint(long offset, int crc) {
  static final ResumePoint START = new ResumePoint(0, 0);

  private static final Pattern FRAGMENT = Pattern.compile("(?s).*#\\$ *(\\p{XDigit}+)# *(\\d+)#?");

  static boolean isRequestedBy(String okLine) {
    // Searched for after "#OK#", whose last character would pair with a name that starts with "$".
    return okLine.indexOf("#$", "#OK#".length()) >= 0 || FRAGMENT.matcher(okLine).matches();
  }

  /**
   * Empty unless the fragment that the reply describes is the start of this file. Its size is read
   * as decimal, and as hex if that does not fit, since the text marks hex with "$" elsewhere.
   */
  static Optional<ResumePoint> verify(String okLine, FileBytes file) throws IOException {
    Matcher fragment = FRAGMENT.matcher(okLine);
    if (!fragment.matches()) {
      return Optional.empty();
    }
    Integer crc = Ints.tryParse(fragment.group(2));
    for (int radix : new int[] {10, 16}) {
      Long size = Longs.tryParse(fragment.group(1), radix);
      if (size != null && crc != null && size <= file.size() && Crc16.BIN.of(file, size) == crc) {
        return Optional.of(new ResumePoint(size, crc));
      }
    }
    return Optional.empty();
  }
}
