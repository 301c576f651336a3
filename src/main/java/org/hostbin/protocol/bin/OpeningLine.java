package org.hostbin.protocol.bin;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;

/**
 * The line with which a hostbin sender accepts an {@link ExtensionTag}: {@code
 * #HB1#token#offset#hash}, and for a checked stream {@code #r} and the proof.
 *
 * @param hash of the whole file, including what is not sent again
 * @param isChecked whether the stream has {@link StreamChecks}, and its sender makes repairs
 * @param proof the {@link PrefixHash#proof} for the offset; empty if it is 0, or without checks
 */
record OpeningLine(long offset, String hash, boolean isChecked, String proof) {
  static final int MAX_BYTES = 80;
  static final Bytes KEYWORD = Bytes.ofLatin1("#" + ExtensionTag.VERSION + "#");

  private static final int HASH_BYTES = 16;
  private static final Pattern AFTER_TOKEN =
      Pattern.compile("(\\d{1,18})#([\\w-]{22})(?:#r([\\w-]{8})?)?");
  private static final String CHECKED_END = "(?:#r(?:[\\w-]{8})?\r|#b\r|#[\\w-]{22}(?:#|.?[rb]))";

  /** How far into a sender's data an opening line is looked for, behind a node's text. */
  private static final int MAX_SEARCHED_BYTES = 512;

  static String hashOf(Bytes sha256) {
    return ExtensionTag.base64(sha256.take(HASH_BYTES));
  }

  /**
   * The prefix {@code #HB1#token#}, which tells an opening line from a foreign sender's file data.
   */
  static Bytes start(ExtensionTag tag) {
    return KEYWORD.concat(Bytes.ofLatin1(tag.token() + "#"));
  }

  /**
   * Whether the bytes hold the opening of a checked stream or a batch for this tag, even with a
   * wrong, lost or added byte. Half of the token is then still intact, which no foreign file has by
   * chance.
   */
  static boolean resemblesChecked(Bytes first, ExtensionTag tag) {
    String start = start(tag).latin1();
    int middle = start.length() - 1 - tag.token().length() / 2;
    String eitherHalf =
        Pattern.quote(start.substring(0, middle)) + "|" + Pattern.quote(start.substring(middle));
    return Pattern.compile("(?s)(?:" + eitherHalf + ").{0,50}" + CHECKED_END)
        .matcher(first.take(MAX_SEARCHED_BYTES).latin1())
        .find();
  }

  Bytes format(ExtensionTag tag) {
    return start(tag).concat(BinSyntax.line(offset + "#" + hash + (isChecked ? "#r" + proof : "")));
  }

  /** {@code line} has no CR. Empty if it is damaged. */
  static Optional<OpeningLine> parse(Bytes line, ExtensionTag tag) {
    Matcher fields = AFTER_TOKEN.matcher(line.drop(start(tag).size()).latin1());
    if (!fields.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        new OpeningLine(
            Long.parseLong(fields.group(1)),
            fields.group(2),
            fields.end(2) < fields.end(),
            fields.group(3) == null ? "" : fields.group(3)));
  }
}
