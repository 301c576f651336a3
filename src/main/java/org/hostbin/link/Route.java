package org.hostbin.link;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A station and the digipeaters that lead to it, nearest first. */
public record Route(Callsign destination, List<Callsign> via) {
  /** AX.25 has room for no more. */
  public static final int MAX_DIGIPEATERS = 8;

  private static final Splitter WORDS = Splitter.onPattern("[\\s,]+").omitEmptyStrings();

  /** Throws {@link IllegalArgumentException} if there are too many digipeaters. */
  public Route {
    via = List.copyOf(via);
    checkArgument(
        via.size() <= MAX_DIGIPEATERS,
        "a path has at most %s digipeaters, and this one has %s",
        MAX_DIGIPEATERS,
        via.size());
  }

  /** The direct way. */
  public static Route to(Callsign destination) {
    return new Route(destination, List.of());
  }

  /**
   * Reads {@code CALL}, {@code CALL A,B}, {@code CALL via A B} or {@code CALL v A}.
   *
   * @throws IllegalArgumentException with a message that names the fault
   */
  public static Route parse(String text) {
    List<String> words = WORDS.splitToList(text);
    Callsign destination = Callsign.parse(words.isEmpty() ? "" : words.get(0));
    checkArgument(
        words.size() != 2 || !words.get(1).matches("(?i)via"), "name a digipeater after 'via'");
    boolean hasKeyword = words.size() > 2 && words.get(1).matches("(?i)v|via");
    return new Route(
        destination, words.stream().skip(hasKeyword ? 2 : 1).map(Callsign::parse).toList());
  }

  /** As {@link #parse}, but empty for a bad route. */
  public static Optional<Route> tryParse(String text) {
    try {
      return Optional.of(parse(text));
    } catch (IllegalArgumentException notRoute) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return destination
        + via.stream()
            .map(Callsign::toString)
            .collect(Collectors.joining(" ", via.isEmpty() ? "" : " via ", ""));
  }
}
