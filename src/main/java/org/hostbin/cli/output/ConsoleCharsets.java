package org.hostbin.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The charsets of the standard streams. A Windows console has a code page of its own, such as 850,
 * where {@code native.encoding} is 1252. Java 17 names it in {@code sun.stdout.encoding} and {@code
 * sun.stderr.encoding} if that stream is the console; later versions leave out the {@code sun.}.
 *
 * @param typed what the keyboard delivers on Windows
 */
record ConsoleCharsets(Charset out, Charset err, Charset typed) {
  /** {@code properties} gives a system property, or an empty text. */
  static ConsoleCharsets of(UnaryOperator<String> properties) {
    Charset usual = first(properties, "native.encoding").orElse(UTF_8);
    Charset out = first(properties, "stdout.encoding", "sun.stdout.encoding").orElse(usual);
    Charset err = first(properties, "stderr.encoding", "sun.stderr.encoding").orElse(usual);
    // Only Java 25 tells the input's. An output that differs from the usual one is the console.
    Charset typed = first(properties, "stdin.encoding").orElse(out.equals(usual) ? err : out);
    return new ConsoleCharsets(out, err, typed);
  }

  private static Optional<Charset> first(UnaryOperator<String> properties, String... keys) {
    return Stream.of(keys).map(properties).flatMap(name -> named(name).stream()).findFirst();
  }

  private static Optional<Charset> named(String name) {
    try {
      return Optional.of(name.equals("cp65001") ? UTF_8 : Charset.forName(name));
    } catch (IllegalArgumentException unsetOrUnknown) {
      return Optional.empty();
    }
  }
}
