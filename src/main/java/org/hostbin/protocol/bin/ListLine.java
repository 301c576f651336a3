package org.hostbin.protocol.bin;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;

/**
 * The line before a {@link FileList}: {@code #HB1#token#length#hash#b}. In answer to a header it
 * stands in place of an {@link OpeningLine}.
 *
 * @param length of the list, unpacked
 * @param hash of the list
 */
record ListLine(int length, String hash) {
  private static final Pattern AFTER_TOKEN = Pattern.compile("([1-9]\\d{0,5})#([\\w-]{22})#b");

  static ListLine of(Bytes list) {
    return new ListLine(list.size(), OpeningLine.hashOf(PrefixHash.of(list).sha256()));
  }

  /** Without a CR. */
  Bytes format(ExtensionTag tag) {
    return OpeningLine.start(tag).concat(Bytes.ofLatin1(length + "#" + hash + "#b"));
  }

  /** Empty if the line is damaged, is for another tag, or announces too long a list. */
  static Optional<ListLine> parse(Bytes line, ExtensionTag tag) {
    Bytes start = OpeningLine.start(tag);
    Matcher fields = AFTER_TOKEN.matcher(line.drop(start.size()).latin1());
    return tag.takesLists() && line.startsWith(start) && fields.matches()
        ? Optional.of(new ListLine(Integer.parseInt(fields.group(1)), fields.group(2)))
            .filter(list -> list.length() <= FileList.MAX_BYTES)
        : Optional.empty();
  }
}
