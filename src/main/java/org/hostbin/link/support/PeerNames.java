package org.hostbin.link.support;

import java.util.Optional;
import org.hostbin.link.Route;

/** Names the other station in results, logs and fragment records. */
public final class PeerNames {
  private PeerNames() {}

  /** Its callsign, or {@code direct} on a link that has none. */
  public static String nameOf(Optional<Route> route) {
    return route.map(known -> known.destination().toString()).orElse("direct");
  }
}
