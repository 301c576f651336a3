package org.hostbin.tnc.adapt;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.hostbin.link.Route;

/** Keeps what was learnt about the last few paths, so that a redial does not start afresh. */
public final class RecentPaths<T> {
  private static final int MAX_PATHS = 64;

  private final Supplier<T> unknown;

  /** The path that has gone longest without a link comes first. */
  private final Map<Route, T> paths = new LinkedHashMap<>();

  public RecentPaths(Supplier<T> unknown) {
    this.unknown = unknown;
  }

  public T of(Route route) {
    T known = Objects.requireNonNullElseGet(paths.remove(route), unknown);
    paths.put(route, known);
    if (paths.size() > MAX_PATHS) {
      paths.remove(paths.keySet().iterator().next());
    }
    return known;
  }
}
