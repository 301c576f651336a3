package org.hostbin.station;

import java.util.Optional;
import org.hostbin.bbs.FileCommands;
import org.hostbin.bbs.Login;
import org.hostbin.bbs.LoginAnswers;
import org.hostbin.bbs.PeerIdentity;
import org.hostbin.link.Callsign;

/**
 * What is known of the station that is speaking on a link. A node that connects us on, or takes us
 * back, replaces it by a new one.
 */
record PeerStation(String name, PeerIdentity identity, LoginAnswers login, FileCommands files) {
  static PeerStation of(String name, Optional<Callsign> call, PathToPeer path, TrackedLink link) {
    PeerIdentity identity = path.identityOf(call);
    Login login = path.loginAt(call);
    if (link.isTelnet() && path.mycall().isPresent()) {
      login = login.or(Login.NONE.with(Login.USER, path.mycall().get().base()));
    }
    return new PeerStation(
        name,
        identity,
        new LoginAnswers(name, login, link.isPacketRadio()),
        new FileCommands(identity));
  }
}
