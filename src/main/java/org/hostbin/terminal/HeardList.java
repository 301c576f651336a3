package org.hostbin.terminal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hostbin.link.Callsign;

/** The stations heard, on the monitor or as peers. */
final class HeardList {
  private static final int MAX_STATIONS = 200;
  private static final String ROW = "%-9s  %-8s  %6s";

  private record Entry(String time, int frames) {}

  private final Map<Callsign, Entry> stations = new LinkedHashMap<>();

  void add(Callsign call, String time) {
    Entry earlier = stations.remove(call);
    stations.put(call, new Entry(time, earlier == null ? 1 : earlier.frames() + 1));
    if (stations.size() > MAX_STATIONS) {
      stations.remove(stations.keySet().iterator().next());
    }
  }

  /** Newest first. */
  List<Callsign> calls() {
    return Lists.reverse(List.copyOf(stations.keySet()));
  }

  List<String> table() {
    List<String> rows = new ArrayList<>(List.of(ROW.formatted("STATION", "LAST", "FRAMES")));
    for (Callsign call : calls()) {
      Entry entry = requireNonNull(stations.get(call));
      rows.add(ROW.formatted(call, entry.time(), entry.frames()));
    }
    return rows;
  }
}
