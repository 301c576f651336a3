package org.hostbin.serve;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A line from a caller that begins with two slashes. */
record RemoteCommand(Verb verb, String argument) {
  private static final Pattern LINE = Pattern.compile("(?s)//\\s*(\\S*)(.*)");

  /** The capitals of a spelling are its shortest abbreviation. */
  enum Verb {
    HELP("Help", "?"),
    INFO("Info"),
    DIR("Dir", "Cat", "Ls"),
    READ("Read"),
    HEARD("MHeard"),
    VERSION("Version"),
    QUIT("Quit", "Bye", "DISconnect"),
    GET_BIN("RPrg", "BGet"),
    PUT_BIN("WPrg", "BPut"),
    GET_YAPP("RYapp", "YGet"),
    PUT_YAPP("WYapp", "YPut"),
    GET_XMODEM("RXmodem", "XGet"),
    PUT_XMODEM("WXmodem", "XPut"),
    /** bget and bput say this around a transfer, and would stumble over an answer. */
    IGNORED("BIN"),
    UNKNOWN();

    private final ImmutableList<String> spellings;

    Verb(String... spellings) {
      this.spellings = ImmutableList.copyOf(spellings);
    }

    private boolean isCalled(String word) {
      return spellings.stream()
          .anyMatch(
              spelling ->
                  Ascii.toUpperCase(spelling).startsWith(word)
                      && word.startsWith(spelling.replaceAll("[a-z]", "")));
    }
  }

  static Optional<RemoteCommand> parse(String line) {
    Matcher parts = LINE.matcher(line);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String word = Ascii.toUpperCase(parts.group(1));
    Verb verb =
        Stream.of(Verb.values()).filter(one -> one.isCalled(word)).findFirst().orElse(Verb.UNKNOWN);
    return Optional.of(new RemoteCommand(verb, parts.group(2).strip()));
  }
}
