package org.hostbin.settings;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.hostbin.bbs.Dialects;
import org.hostbin.bbs.Login;
import org.hostbin.bbs.NodeHop;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;

/**
 * How one station is reached and entered, from its table in the settings.
 *
 * @param via the digipeaters to the station, or to the first node
 * @param dialect its name, if the station is not to be recognised by its greeting
 */
public record StationAccess(
    List<Callsign> via, List<NodeHop> through, Optional<String> dialect, Login login) {
  public static final StationAccess NONE =
      new StationAccess(List.of(), List.of(), Optional.empty(), Login.NONE);

  static StationAccess read(TomlSection table, Callsign station, Supplier<Dialects> dialects)
      throws SettingsException {
    Login login = Login.NONE;
    for (String setting : Login.SETTINGS) {
      Login before = login;
      login = table.parsed(setting, text -> before.with(setting, text)).orElse(before);
    }
    return new StationAccess(
        table.joined("via", text -> Route.parse(station + " " + text).via()).orElse(List.of()),
        table.joined("through", text -> NodeHop.parseAll(List.of(text))).orElse(List.of()),
        table.parsed("dialect", name -> dialects.get().named(name).name()),
        login);
  }
}
