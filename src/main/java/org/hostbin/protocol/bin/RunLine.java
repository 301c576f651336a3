package org.hostbin.protocol.bin;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;

/**
 * The line before a run, which is one or more listed files as one checked stream: {@code
 * #HB1#token#first#count#offset#proof}.
 *
 * @param first the place of its first file in the list, from 0
 * @param count how many of the wanted files it joins; 0 says that the first cannot be sent
 * @param offset where a single file starts
 * @param proof as in an {@link OpeningLine}
 */
record RunLine(int first, int count, long offset, String proof) {
  /** The most that several files may have together, since both sides hold them in memory. */
  static final int MAX_JOINED_BYTES = 256 << 10;

  private static final Pattern AFTER_TOKEN =
      Pattern.compile("(\\d{1,2})#(\\d{1,2})#(\\d{1,18})#([\\w-]{8})?");

  static RunLine skipping(int file) {
    return new RunLine(file, 0, 0, "");
  }

  /** Without a CR. */
  Bytes format(ExtensionTag tag) {
    return OpeningLine.start(tag)
        .concat(Bytes.ofLatin1(first + "#" + count + "#" + offset + "#" + proof));
  }

  /** Empty if the line is damaged, or is for another tag. */
  static Optional<RunLine> parse(Bytes line, ExtensionTag tag) {
    Bytes start = OpeningLine.start(tag);
    Matcher fields = AFTER_TOKEN.matcher(line.drop(start.size()).latin1());
    if (!line.startsWith(start) || !fields.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        new RunLine(
            Integer.parseInt(fields.group(1)),
            Integer.parseInt(fields.group(2)),
            Long.parseLong(fields.group(3)),
            fields.group(4) == null ? "" : fields.group(4)));
  }
}
