package org.hostbin.station;

import org.hostbin.link.Link;

/** Deals with links that a job has no use for. */
final class Callers {
  private Callers() {}

  static void turnAway(Station station, Link link) {
    String peer = Conversation.peerOf(link);
    station.events().accept(new StationEvent.Notice("Closing another link, to " + peer + "."));
    link.close();
  }
}
