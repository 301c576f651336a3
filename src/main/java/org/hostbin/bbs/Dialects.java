package org.hostbin.bbs;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** All dialects that a station knows: the bundled ones, and the operator's own. */
public final class Dialects {
  /** The dialect of a peer that has not been recognised. */
  public static final String GENERAL = "general";

  private final Map<String, Dialect> byName = new LinkedHashMap<>();
  private final Map<LineKind, LinePatterns> ofAnyProgram = new EnumMap<>(LineKind.class);

  /** Where two would recognise the same line, the earlier wins. The general one must be there. */
  public Dialects(List<Dialect> dialects) {
    dialects.forEach(dialect -> byName.putIfAbsent(dialect.name(), dialect));
    for (LineKind kind : LineKind.values()) {
      ofAnyProgram.put(
          kind,
          new LinePatterns(
              all().stream().flatMap(one -> one.lines(kind).patterns().stream()).toList()));
    }
  }

  public List<Dialect> all() {
    return List.copyOf(byName.values());
  }

  public Dialect general() {
    return requireNonNull(byName.get(GENERAL));
  }

  /** Throws {@link IllegalArgumentException} with a message for the operator. */
  public Dialect named(String name) {
    Dialect found = byName.get(Ascii.toLowerCase(name.strip()));
    if (found == null) {
      throw new IllegalArgumentException(
          "there is no dialect '%s'; use one of %s"
              .formatted(name, String.join(", ", new TreeSet<>(byName.keySet()))));
    }
    return found;
  }

  /** The patterns of all dialects together, for lines that are the same news from any program. */
  public LinePatterns any(LineKind kind) {
    return requireNonNull(ofAnyProgram.get(kind));
  }

  /** The program that this line gives away, if it has such a line of that kind. */
  Optional<Dialect> whoSays(LineKind kind, String line) {
    return byName.values().stream()
        .filter(one -> !one.name().equals(GENERAL) && one.lines(kind).matches(line))
        .findFirst();
  }
}
