package org.hostbin.protocol.bin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableMap;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.compress.CompressionMethod;
import org.hostbin.transfer.Offer;

/**
 * What a hostbin receiver puts in place of the name in {@code #OK#name}, which other senders
 * ignore: {@code HB1.methods.token}, then {@code .length.hash} for each start of the file that it
 * holds. docs/extension.md is the specification.
 *
 * @param held longest first
 */
record ExtensionTag(Set<CompressionMethod> methods, String token, List<Held> held) {
  static final String VERSION = "HB1";

  private static final int SHORT_HASH_BYTES = 6;
  private static final int MAX_HELD = 3;
  private static final Map<CompressionMethod, String> LETTERS =
      ImmutableMap.of(CompressionMethod.DEFLATE, "d", CompressionMethod.LZMA, "l");
  private static final String ONE_HELD = "\\.(\\d{1,18})\\.([\\w-]{8})";
  private static final Pattern IN_REPLY =
      Pattern.compile(
          "#OK#"
              + VERSION
              + "\\.([a-z]*)\\.([\\w-]{8})((?:"
              + ONE_HELD
              + "){0,"
              + MAX_HELD
              + "})(?:[#,].*)?");

  private static final Pattern INTACT_OR_DAMAGED_TAG =
      Pattern.compile(
          VERSION + "\\.[dl]{2}\\.|#OK#" + VERSION + "\\.|#.*(?:dl|ld)\\.[\\w-]{8}(?:$|\\.\\d)");

  /**
   * The first {@code length} bytes of the file, as the receiver has them. The token is hashed from
   * this record's {@code toString}, so renaming it or a component changes what is sent.
   */
  record Held(long length, String hash) {
    static Held of(long length, Bytes sha256) {
      return new Held(length, base64(sha256.take(SHORT_HASH_BYTES)));
    }

    static Held of(FileBytes file, long length) throws IOException {
      return of(length, file.sha256(length));
    }
  }

  /**
   * The tag with which we answer {@code offer}. Its token depends on the file's CRC, so the file
   * cannot contain the token except by design.
   */
  static ExtensionTag answering(Offer offer, List<Held> held) {
    byte[] digest = Hashing.sha256().hashString(offer + " " + held, UTF_8).asBytes();
    return new ExtensionTag(
        LETTERS.keySet(), base64(Bytes.copyOf(digest, 0, SHORT_HASH_BYTES)), held);
  }

  /** Whether a line holds a tag, even one with a damaged byte or a node's text inside it. */
  static boolean resemblesTag(String line) {
    return INTACT_OR_DAMAGED_TAG.matcher(line).find();
  }

  static Optional<ExtensionTag> in(String okLine) {
    Matcher tag = IN_REPLY.matcher(okLine);
    if (!tag.matches()) {
      return Optional.empty();
    }
    Set<CompressionMethod> methods = EnumSet.noneOf(CompressionMethod.class);
    LETTERS.forEach(
        (method, letter) ->
            methods.addAll(tag.group(1).contains(letter) ? Set.of(method) : Set.of()));
    List<Held> held =
        Pattern.compile(ONE_HELD)
            .matcher(tag.group(3))
            .results()
            .map(one -> new Held(Long.parseLong(one.group(1)), one.group(2)))
            .toList();
    return Optional.of(new ExtensionTag(methods, tag.group(2), held));
  }

  /** The length of the longest listed prefix whose hash matches {@code file}; 0 if none does. */
  long agreedOffset(FileBytes file) throws IOException {
    for (Held prefix : held) {
      if (prefix.length() <= file.size() && Held.of(file, prefix.length()).equals(prefix)) {
        return prefix.length();
      }
    }
    return 0;
  }

  boolean allowsOffset(long offset) {
    return offset == 0 || held.stream().anyMatch(prefix -> prefix.length() == offset);
  }

  String format() {
    return VERSION
        + "."
        + methods.stream().map(LETTERS::get).collect(Collectors.joining())
        + "."
        + token
        + held.stream()
            .map(one -> "." + one.length() + "." + one.hash())
            .collect(Collectors.joining());
  }

  static String base64(Bytes bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toArray());
  }
}
