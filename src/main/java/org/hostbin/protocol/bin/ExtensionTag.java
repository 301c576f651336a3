package org.hostbin.protocol.bin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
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
 * holds. docs/formats/extension.md is the specification.
 *
 * @param takesChecks whether it reads {@link StreamChecks}, and asks for repairs
 * @param takesLists whether it takes a batch, which only counts together with checks
 * @param held longest first
 */
record ExtensionTag(
    Set<CompressionMethod> methods,
    boolean takesChecks,
    boolean takesLists,
    String token,
    List<Held> held) {
  static final String VERSION = "HB1";

  private static final int TOKEN_BYTES = 6;
  static final int MAX_HELD = 3;
  private static final String REPAIR_REQUEST = "BIN-RX AGAIN ";
  private static final String ONE_HELD = "\\.(\\d{1,18})\\.([\\w-]{8})";
  private static final String TAG =
      VERSION + "\\.([a-z]*)\\.([\\w-]{8})((?:" + ONE_HELD + "){0," + MAX_HELD + "})";
  private static final Pattern ALONE = Pattern.compile(TAG);
  private static final Pattern IN_REPLY = Pattern.compile("#OK#" + TAG + "(?:[#,].*)?");
  private static final Pattern IN_REPAIR_REQUEST = Pattern.compile(REPAIR_REQUEST + TAG);
  private static final Pattern INTACT_OR_DAMAGED_TAG =
      Pattern.compile(
          VERSION
              + "\\.b?m?r?[dl]{2}\\.|#OK#"
              + VERSION
              + "\\.|(?:#.*(?:dl|ld)|brdl|mrdl)\\.[\\w-]{8}(?:$|\\.\\d|#\\$)");

  /**
   * The first {@code length} bytes of the file, as the receiver has them. The token is hashed from
   * this record's {@code toString}, so renaming it or a component changes what is sent.
   */
  record Held(long length, String hash) {}

  /**
   * The tag with which we answer {@code offer}. Its token depends on the file's CRC, so the file
   * cannot contain the token except by design.
   */
  static ExtensionTag answering(
      Offer offer, List<Held> held, boolean takesModel, boolean takesLists, String salt) {
    byte[] digest = Hashing.sha256().hashString(offer + " " + held + salt, UTF_8).asBytes();
    Set<CompressionMethod> methods = EnumSet.of(CompressionMethod.DEFLATE, CompressionMethod.LZMA);
    if (takesModel) {
      methods.add(CompressionMethod.MODEL);
    }
    return new ExtensionTag(
        methods, true, takesLists, base64(Bytes.copyOf(digest, 0, TOKEN_BYTES)), held);
  }

  /** Whether a line holds a tag, even one with a damaged byte or a node's text inside it. */
  static boolean resemblesTag(String line) {
    return INTACT_OR_DAMAGED_TAG.matcher(line).find();
  }

  static Optional<ExtensionTag> in(String okLine) {
    return parse(IN_REPLY.matcher(okLine));
  }

  static Optional<ExtensionTag> inRepairRequest(String line) {
    return parse(IN_REPAIR_REQUEST.matcher(line));
  }

  static Optional<ExtensionTag> parse(String text) {
    return parse(ALONE.matcher(text));
  }

  private static Optional<ExtensionTag> parse(Matcher tag) {
    if (!tag.matches()) {
      return Optional.empty();
    }
    String letters = tag.group(1);
    boolean takesChecks = letters.contains("r");
    Set<CompressionMethod> methods = EnumSet.noneOf(CompressionMethod.class);
    methods.addAll(letters.contains("d") ? Set.of(CompressionMethod.DEFLATE) : Set.of());
    methods.addAll(letters.contains("l") ? Set.of(CompressionMethod.LZMA) : Set.of());
    // Only with a repair can a receiver take back its offer of the model.
    methods.addAll(
        letters.contains("m") && takesChecks ? Set.of(CompressionMethod.MODEL) : Set.of());
    boolean takesLists = letters.contains("b") && takesChecks;
    return Optional.of(
        new ExtensionTag(methods, takesChecks, takesLists, tag.group(2), parseHeld(tag.group(3))));
  }

  static List<Held> parseHeld(String text) {
    return Pattern.compile(ONE_HELD)
        .matcher(text)
        .results()
        .limit(MAX_HELD)
        .map(one -> new Held(Long.parseLong(one.group(1)), one.group(2)))
        .toList();
  }

  /** In a batch, what is held of each file comes apart from the tag. */
  ExtensionTag withHeld(List<Held> ofFile) {
    return new ExtensionTag(methods, takesChecks, takesLists, token, ofFile);
  }

  /** The longest listed start that {@code file} has too. */
  Optional<PrefixHash> agreedPrefix(FileBytes file) throws IOException {
    for (Held listed : held) {
      if (listed.length() > 0 && listed.length() <= file.size()) {
        PrefixHash ours = PrefixHash.of(file, listed.length());
        if (ours.asHeld().equals(listed)
            || (takesChecks && ours.asEarlierVersion().equals(listed))) {
          return Optional.of(ours);
        }
      }
    }
    return Optional.empty();
  }

  /** The CR before it ends whatever the receiving operator may have left unfinished. */
  Bytes repairRequest() {
    return BinSyntax.line("\r" + REPAIR_REQUEST + format());
  }

  /** "dl" stands last, since that is how release 0.1.0 recognises a damaged tag. */
  String format() {
    return VERSION
        + "."
        + (takesLists ? "b" : "")
        + (methods.contains(CompressionMethod.MODEL) ? "m" : "")
        + (takesChecks ? "r" : "")
        + (methods.contains(CompressionMethod.DEFLATE) ? "d" : "")
        + (methods.contains(CompressionMethod.LZMA) ? "l" : "")
        + "."
        + token
        + format(held);
  }

  static String format(List<Held> held) {
    return held.stream()
        .map(one -> "." + one.length() + "." + one.hash())
        .collect(Collectors.joining());
  }

  static String base64(Bytes bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toArray());
  }
}
