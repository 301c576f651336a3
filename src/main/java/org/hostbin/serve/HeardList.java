package org.hostbin.serve;

import com.google.common.collect.ImmutableMap;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hostbin.link.Callsign;

/** The stations heard most recently, on the monitor channel or as callers. */
final class HeardList {
  private static final int MAX_STATIONS = 20;

  private final Map<Callsign, Instant> lastHeard = new LinkedHashMap<>();
  private final ServerContext context;

  HeardList(ServerContext context) {
    this.context = context;
  }

  void heard(Callsign call) {
    if (!call.equals(context.mycall())) {
      lastHeard.remove(call);
      lastHeard.put(call, context.calendar().instant());
    }
    if (lastHeard.size() > MAX_STATIONS) {
      lastHeard.remove(lastHeard.keySet().iterator().next());
    }
  }

  /** Newest first. */
  List<Map.Entry<Callsign, Instant>> entries() {
    return ImmutableMap.copyOf(lastHeard).entrySet().asList().reverse();
  }
}
