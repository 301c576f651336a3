package org.hostbin.serve;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.transfer.TransferProtocol;

/**
 * A line from a caller that begins with two slashes. To add a command, give it a {@link Verb} here
 * and a case in {@link CallerSession}.
 *
 * @param protocol present for a download or an upload
 */
record RemoteCommand(Verb verb, Optional<TransferProtocol> protocol, String argument) {
  private static final Pattern LINE = Pattern.compile("(?s)//\\s*(\\S*)(.*)");

  /**
   * The usual spellings of the transfer commands, with the labels of their protocols. Any protocol
   * can also be named in full after an R (read) or a W (write), as in {@code //RXMODEM-1K}.
   */
  private static final ImmutableMap<String, String> TRANSFERS =
      ImmutableMap.<String, String>builder()
          .putAll(Maps.toMap(List.of("RPrg", "BGet"), any -> "RBIN"))
          .putAll(Maps.toMap(List.of("WPrg", "BPut"), any -> "WBIN"))
          .putAll(Maps.toMap(List.of("RYapp", "YGet"), any -> "RYAPP"))
          .putAll(Maps.toMap(List.of("WYapp", "YPut"), any -> "WYAPP"))
          .putAll(Maps.toMap(List.of("RXmodem", "XGet"), any -> "RXMODEM"))
          .putAll(Maps.toMap(List.of("WXmodem", "XPut"), any -> "WXMODEM"))
          .buildOrThrow();

  /** The capitals of a spelling are its shortest abbreviation. */
  enum Verb {
    HELP("Help", "?"),
    INFO("Info"),
    DIR("Dir", "Cat", "Ls"),
    READ("Read"),
    COLLECT("COLlect"),
    HEARD("MHeard"),
    VERSION("Version"),
    QUIT("Quit", "Bye", "DISconnect"),
    /** bget and bput say this around a transfer, and would be confused by an answer. */
    IGNORED("BIN"),
    /** A person has typed a command without its slashes. */
    HINT(),
    DOWNLOAD(),
    UPLOAD(),
    UNKNOWN();

    private final ImmutableList<String> spellings;

    Verb(String... spellings) {
      this.spellings = ImmutableList.copyOf(spellings);
    }
  }

  /** Empty if the line is not a command. */
  static Optional<RemoteCommand> parse(String line, List<TransferProtocol> protocols) {
    Matcher parts = LINE.matcher(line);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String word = Ascii.toUpperCase(parts.group(1));
    String argument = parts.group(2).strip();
    for (Verb verb : Verb.values()) {
      if (verb.spellings.stream().anyMatch(spelling -> abbreviates(word, spelling))) {
        return Optional.of(new RemoteCommand(verb, Optional.empty(), argument));
      }
    }
    String inFull =
        TRANSFERS.entrySet().stream()
            .filter(transfer -> abbreviates(word, transfer.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(word);
    Optional<TransferProtocol> protocol =
        protocols.stream()
            .filter(one -> inFull.matches("(?i)[RW]" + Pattern.quote(one.label())))
            .findFirst();
    Verb verb =
        protocol.isEmpty() ? Verb.UNKNOWN : inFull.startsWith("R") ? Verb.DOWNLOAD : Verb.UPLOAD;
    return Optional.of(new RemoteCommand(verb, protocol, argument));
  }

  private static boolean abbreviates(String word, String spelling) {
    return Ascii.toUpperCase(spelling).startsWith(word)
        && word.startsWith(spelling.replaceAll("[a-z]", ""));
  }
}
