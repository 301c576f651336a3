package org.hostbin.station;

import java.util.List;
import java.util.Optional;
import org.hostbin.bbs.Login;
import org.hostbin.bbs.NodeHop;
import org.hostbin.bbs.PeerIdentity;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.settings.PeerSettings;
import org.hostbin.settings.StationAccess;
import org.hostbin.settings.StationSettings;

/**
 * How one connection reaches its peer: what its {@link Call} says, and for the rest the settings of
 * the stations on the way.
 *
 * @param call empty for a link that we did not make
 * @param via the digipeaters to the first station
 */
record PathToPeer(
    Optional<Call> call,
    List<Callsign> via,
    List<NodeHop> nodes,
    Optional<Callsign> mycall,
    StationSettings settings) {

  static PathToPeer ofGivenLink(StationSettings settings) {
    return new PathToPeer(Optional.empty(), List.of(), List.of(), Optional.empty(), settings);
  }

  /** A path in the call replaces all of the one in the settings. */
  static PathToPeer of(Call call, Callsign mycall, StationSettings settings) {
    call.dialect().ifPresent(name -> settings.dialects().get().named(name));
    Callsign peer = call.route().destination();
    StationAccess stored = settings.peers().apply(Optional.of(peer)).access();
    // A table without an SSID also covers the node or digipeater of that name, if there is one.
    boolean leadsThroughItself =
        stored.via().contains(peer)
            || stored.through().stream().anyMatch(node -> node.name().equals(peer.toString()));
    boolean usesStored =
        call.nodes().isEmpty() && call.route().via().isEmpty() && !leadsThroughItself;
    List<NodeHop> nodes = usesStored ? stored.through() : NodeHop.parseAll(call.nodes());
    List<Callsign> via = usesStored ? stored.via() : call.route().via();
    if (via.isEmpty() && !nodes.isEmpty()) {
      via = settings.peers().apply(Callsign.tryParse(nodes.get(0).name())).access().via();
    }
    return new PathToPeer(Optional.of(call), via, nodes, Optional.of(mycall), settings);
  }

  /** What the TNC calls. */
  Route firstHop() {
    return new Route(
        nodes.isEmpty()
            ? call.orElseThrow().route().destination()
            : Callsign.parse(nodes.get(0).name()),
        via);
  }

  /** The station at the far end, given the one that the link itself leads to. */
  Optional<Route> peerBehind(Optional<Route> linked) {
    return nodes.isEmpty() ? linked : call.map(Call::route);
  }

  PeerSettings settingsOf(Optional<Callsign> station) {
    return settings.peers().apply(station);
  }

  private Optional<Call> callTo(Optional<Callsign> station) {
    return call.filter(
        ours -> station.map(ours.route().destination()::equals).orElse(nodes.isEmpty()));
  }

  PeerIdentity identityOf(Optional<Callsign> station) {
    PeerSettings known = settingsOf(station);
    return new PeerIdentity(
        settings.dialects(),
        callTo(station).flatMap(Call::dialect).or(known.access()::dialect),
        known.isBbs());
  }

  /** Anyone can call under any callsign, so a caller is never given a login. */
  Login loginAt(Optional<Callsign> station) {
    Login login = call.isPresent() ? settingsOf(station).access().login() : Login.NONE;
    for (String setting : Login.SETTINGS) {
      Optional<String> given = callTo(station).flatMap(ours -> ours.login(setting));
      login = given.isPresent() ? login.with(setting, given.get()) : login;
    }
    return login;
  }
}
