package org.hostbin.serve;

import com.google.common.collect.ImmutableMap;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hostbin.link.Callsign;
import org.hostbin.link.MonitorFrame;

/** The stations heard most recently, on the monitor channel or as callers. */
final class HeardList {
  private static final int MAX_STATIONS = 20;

  private final Map<Callsign, Instant> lastHeard = new LinkedHashMap<>();
  private final ServerContext premises;

  HeardList(ServerContext premises) {
    this.premises = premises;
  }

  void monitored(MonitorFrame frame) {
    frame.source().ifPresent(this::heard);
  }

  void heard(Callsign call) {
    if (!call.equals(premises.mycall())) {
      lastHeard.remove(call);
      lastHeard.put(call, premises.calendar().instant());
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
