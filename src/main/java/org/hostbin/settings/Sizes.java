package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses sizes such as "20000", "500k" or "1.5 MB". */
public final class Sizes {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,3})?) *([kmgt]?)i?b?");
  private static final double MAX_BYTES = 1L << 50;

  private Sizes() {}

  /** Each of k, M, G and T is 1024 times the one before. */
  public static long parse(String text) {
    Matcher size = SIZE.matcher(Ascii.toLowerCase(text.strip()));
    checkArgument(size.matches(), "'%s' is not a size such as 20000, 500k or 10M", text);
    int steps = size.group(2).isEmpty() ? 0 : "kmgt".indexOf(size.group(2)) + 1;
    double bytes = Double.parseDouble(size.group(1)) * (1L << (10 * steps));
    checkArgument(bytes <= MAX_BYTES, "'%s' is more than 1024T", text);
    return (long) bytes;
  }
}
