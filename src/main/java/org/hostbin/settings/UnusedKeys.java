package org.hostbin.settings;

import com.google.common.base.Ascii;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.hostmode.CallSyntax;
import org.hostbin.tnc.hostmode.TncProfile;

/**
 * Finds keys that the operator has set and that have no effect with the chosen TNC or port. They
 * give warnings, not errors, because one settings file may serve several TNCs.
 */
public final class UnusedKeys {
  private static final Set<String> SERIAL_LINE =
      Set.of("baud", "dtr", "rts", "rts-cts", "shared-port");
  private static final Set<String> KISS_ONLY = Set.of("exit", "max-burst", "ax25", "escape-c");
  private static final Set<String> AGW_ONLY = Set.of("agw-user", "agw-password");
  private static final Set<String> HOST_MODE_ONLY =
      Set.of(
          "no-call-channels",
          "extended-poll",
          "buffer-query",
          "buffers-per-frame",
          "buffer-reserve",
          "call",
          "call-via",
          "node-connected",
          "node-busy",
          "node-failed",
          "quirks");

  /** For each value of {@code mode}, the keys that its driver never reads. */
  private static final Map<String, Set<String>> UNUSED_IN_MODE =
      Map.of(
          "wa8ded", Sets.union(KISS_ONLY, AGW_ONLY),
          "crc", Sets.union(KISS_ONLY, AGW_ONLY),
          "kiss", Sets.union(HOST_MODE_ONLY, AGW_ONLY),
          "agw", Sets.union(Sets.union(HOST_MODE_ONLY, KISS_ONLY), Set.of("entry", "adapt")));

  private static final Set<String> USED_WITHOUT_TNC = Sets.union(SERIAL_LINE, Set.of("bitrate"));

  /** The warning about a serial speed, which people take for the speed on the air. */
  public static final String BAUD_ON_TCP =
      "has no effect on a TCP port. The speed on the air is the profile's key 'bitrate'.";

  private final List<TomlSection> operatorsTables;
  private final TomlSection defaults;
  private final List<String> warnings = new ArrayList<>();

  private UnusedKeys(List<TomlSection> operatorsTables, TomlSection defaults) {
    this.operatorsTables = operatorsTables;
    this.defaults = defaults;
  }

  /**
   * A warning for each such key in {@code changes}, the operator's own profile or {@code config}.
   *
   * @param nameOrFile a profile, or {@code direct} or {@code telnet}. With {@code auto} the mode is
   *     not known yet, so only the port counts
   */
  public static List<String> find(
      String nameOrFile, ProfileChanges changes, Config config, boolean isTcpPort)
      throws SettingsException {
    String name = Ascii.toLowerCase(nameOrFile.strip());
    boolean hasTnc = !name.equals(Profiles.DIRECT) && !name.equals(Profiles.TELNET);
    boolean isAutomatic = name.equals(Profiles.AUTO);
    String profile = hasTnc && !isAutomatic ? nameOrFile : Profiles.GENERIC;
    List<TomlSection> chain = Profiles.inheritanceChain(profile);
    List<TomlSection> own = new ArrayList<>(changes.tables);
    if (hasTnc && !isAutomatic && !Profiles.BUNDLED.contains(name)) {
      own.add(chain.get(0));
    }
    UnusedKeys keys = new UnusedKeys(own, chain.get(chain.size() - 1));
    if (hasTnc && !isAutomatic) {
      List<TomlSection> all = new ArrayList<>(changes.tables);
      all.addAll(chain);
      String mode = new LayeredTables(all).get(table -> table.text("mode"));
      keys.findInMode(Ascii.toLowerCase(mode.strip()), Profiles.load(profile, changes), config);
    } else if (!hasTnc) {
      keys.findWithoutTnc(name, config);
    }
    if (isTcpPort) {
      keys.warn(Set.of("baud"), BAUD_ON_TCP);
      keys.warn(Sets.difference(SERIAL_LINE, Set.of("baud")), "has no effect on a TCP port.");
    }
    return List.copyOf(keys.warnings);
  }

  private void findInMode(String mode, Profile profile, Config config) {
    Set<String> unused = UNUSED_IN_MODE.getOrDefault(mode, Set.of());
    String problem = "has no effect when the profile's mode is " + mode + ".";
    warn(unused, problem);
    if (unused.contains("ax25")) {
      config.stations().entrySet().stream()
          .filter(station -> station.getValue().peer().ax25() != Ax25Version.AUTO)
          .map(station -> "'ax25' in [stations." + station.getKey() + "] " + problem)
          .sorted()
          .forEach(warnings::add);
    }
    if (!unused.contains("quirks")
        && profile.tnc().quirks().contains(TncProfile.Quirk.RADIO_SETTINGS_IGNORED)) {
      warn(RadioParameters.keys(), "has no effect on this node. Set it in the node's own file.");
    }
    CallSyntax calls = profile.tnc().calls();
    if (!unused.contains("call") && !calls.namesPort()) {
      warn(Set.of("radio-port"), "has no effect, because the profile's 'call' has no {port}.");
    }
    if (!unused.contains("node-connected") && calls.node().isEmpty()) {
      warn(Set.of("node-busy", "node-failed"), "has no effect without 'node-connected'.");
    }
  }

  private void findWithoutTnc(String profile, Config config) {
    String problem = "has no effect with the profile " + profile + ", which uses no TNC.";
    for (TomlSection table : operatorsTables) {
      warn(table, Sets.difference(table.keys(), USED_WITHOUT_TNC), problem);
    }
    if (!config.setup().isEmpty()) {
      warnings.add("'setup' in the settings " + problem);
    }
  }

  private void warn(Set<String> unused, String problem) {
    operatorsTables.forEach(table -> warn(table, unused, problem));
  }

  /**
   * A profile that began as a copy of {@code generic} has every key, so defaults are passed over.
   */
  private void warn(TomlSection table, Set<String> unused, String problem) {
    for (String key : table.keys()) {
      if (unused.contains(key) && !table.hasSameValue(key, defaults)) {
        warnings.add(table.describe(key, problem));
      }
    }
  }
}
