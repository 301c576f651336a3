package org.hostbin.protocol.bin;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;

/**
 * The line with which a hostbin sender accepts an {@link ExtensionTag}: {@code
 * #HB1#token#offset#hash}.
 *
 * @param hash of the whole file, including what is not sent again
 */
record OpeningLine(long offset, String hash) {
  static final int MAX_BYTES = 80;

  private static final int HASH_BYTES = 16;
  private static final Pattern AFTER_TOKEN = Pattern.compile("(\\d{1,18})#([\\w-]{22})");

  static String hashOf(Bytes sha256) {
    return ExtensionTag.base64(sha256.take(HASH_BYTES));
  }

  /**
   * The prefix {@code #HB1#token#}, which tells an opening line from a foreign sender's file data.
   */
  static Bytes start(ExtensionTag tag) {
    return Bytes.ofLatin1("#" + ExtensionTag.VERSION + "#" + tag.token() + "#");
  }

  Bytes format(ExtensionTag tag) {
    return start(tag).concat(BinSyntax.line(offset + "#" + hash));
  }

  /** {@code line} has no CR. Empty if it is damaged, or names an offset that was not on offer. */
  static Optional<OpeningLine> parse(Bytes line, ExtensionTag tag) {
    Matcher fields = AFTER_TOKEN.matcher(line.drop(start(tag).size()).latin1());
    return fields.matches()
        ? Optional.of(new OpeningLine(Long.parseLong(fields.group(1)), fields.group(2)))
            .filter(opening -> tag.allowsOffset(opening.offset()))
        : Optional.empty();
  }
}
