package org.hostbin.tnc.agw;

import com.google.common.base.Strings;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.tnc.ax25.Frame;

/**
 * What names a link to the server.
 *
 * @param peer as the server writes it. On a node it need not be a callsign
 * @param route empty if {@code peer} is not one
 */
record LinkAddress(int radioPort, Callsign mycall, String peer, Optional<Route> route) {
  /** Given more, Dire Wolf calls without any. */
  static final int MAX_DIGIPEATERS = 7;

  static LinkAddress of(int radioPort, Callsign mycall, Route route) {
    return new LinkAddress(radioPort, mycall, route.destination().toString(), Optional.of(route));
  }

  /**
   * Our own callsign goes first, whoever has called: Dire Wolf 1.6 and LinBPQ know no other way.
   */
  AgwFrame request(char kind, Bytes data) {
    return new AgwFrame(radioPort, kind, Frame.PID_NO_LAYER_3, mycall.toString(), peer, data);
  }

  AgwFrame callRequest() {
    Bytes path = Bytes.of(via().size());
    for (Callsign digipeater : via()) {
      String field = Strings.padEnd(digipeater.toString(), AgwFrame.CALLSIGN_BYTES, '\0');
      path = path.concat(Bytes.ofLatin1(field));
    }
    return via().isEmpty()
        ? request(AgwFrame.CONNECT, Bytes.EMPTY)
        : request(AgwFrame.CONNECT_VIA, path);
  }

  List<Callsign> via() {
    return route.map(Route::via).orElse(List.of());
  }

  boolean hasPeer(String name) {
    return peer.equals(name)
        || (route.isPresent() && route.map(Route::destination).equals(Callsign.tryParse(name)));
  }

  boolean is(int otherRadioPort, String otherPeer) {
    return radioPort == otherRadioPort && hasPeer(otherPeer);
  }
}
