package org.hostbin.cli.options;

import com.google.common.base.Ascii;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.factory.PortFactory;
import org.hostbin.link.Callsign;
import org.hostbin.settings.Config;
import org.hostbin.settings.Profile;
import org.hostbin.settings.ProfileChanges;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.UnusedKeys;
import org.hostbin.settings.UserFolders;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.SerialLine;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that uses a TNC. */
public final class TncOptions {
  @Option(
      names = "--port",
      paramLabel = "DEVICE|tcp://HOST:PORT",
      description = "Where the TNC is, such as /dev/ttyUSB0 or COM3.")
  private @Nullable String port;

  @Option(names = "--mycall", paramLabel = "CALL", description = "Your own callsign.")
  private @Nullable Callsign mycall;

  @Option(
      names = "--profile",
      paramLabel = "NAME|FILE",
      description = "The kind of TNC (default: find out); see 'hostbin profiles'.")
  private @Nullable String profile;

  @Option(
      names = "--baud",
      paramLabel = "N",
      description = "Serial speed (default: the profile's).")
  private @Nullable Integer baud;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a key of the profile, as in tx-delay=250ms. May be repeated.")
  private Map<String, String> changes = new LinkedHashMap<>();

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Append every byte to and from the port to FILE, in hex.")
  private @Nullable Path trace;

  /**
   * The TNC options in effect: the flags, with the settings file and the profile as fallbacks.
   *
   * @param profile empty for {@code --profile direct}
   * @param bitrate the speed of the link: as set, or else that of a direct serial line
   * @param warnings about keys and flags that have no effect
   */
  public record Resolved(
      PortAddress address,
      Optional<Profile> profile,
      boolean isTelnet,
      OptionalInt bitrate,
      ProfileChoice choice,
      Optional<Callsign> mycall,
      Optional<Path> trace,
      List<String> warnings) {
    /** Whether the port itself is the link, with no TNC ({@code --profile direct}). */
    public boolean isDirect() {
      return profile.isEmpty();
    }

    /**
     * False for a plain TCP link, unless its speed is set. A TNC is taken to have the usual one.
     */
    public boolean hasKnownSpeed() {
      return bitrate.isPresent() || !(isDirect() || isTelnet);
    }

    /** {@code who} is the command, or the way of using it, that cannot do without a TNC. */
    public void requireTnc(String who) {
      if (isDirect() || isTelnet) {
        throw CommandFailure.usage(
            who + " needs a TNC, not '" + (isTelnet ? Profiles.TELNET : Profiles.DIRECT) + "'.");
      }
    }

    public Resolved withAddress(PortAddress other) {
      return new Resolved(other, profile, isTelnet, bitrate, choice, mycall, trace, warnings);
    }

    public PortFactory portFactory(Optional<TraceFile> traceFile) {
      return new PortFactory(
          address,
          profile.flatMap(Profile::kiss),
          profile.flatMap(Profile::agw),
          isTelnet,
          traceFile.map(file -> file));
    }

    public Callsign requireMycall() {
      return mycall.orElseThrow(() -> new MissingSetting("callsign", "mycall"));
    }
  }

  /** The options as if these three flags had been given. */
  public static TncOptions of(String port, String profile, Optional<Integer> baud) {
    TncOptions options = new TncOptions();
    options.port = port;
    options.profile = profile;
    options.baud = baud.orElse(null);
    return options;
  }

  public Resolved resolve(Config config, UserFolders folders) throws SettingsException {
    String name =
        Optional.ofNullable(profile)
            .map(folders::expandText)
            .or(config::profile)
            .orElse(Profiles.AUTO);
    boolean direct = Ascii.equalsIgnoreCase(name.strip(), Profiles.DIRECT);
    ProfileChanges allChanges = config.tnc().with("--set", changes);
    ProfileChoice choice =
        ProfileChoice.of(
            direct || Profiles.isTelnet(name) ? Profiles.GENERIC : name,
            allChanges,
            config.setup());
    Profile loaded = choice.profile();
    int speed =
        Optional.ofNullable(baud)
            .or(
                () ->
                    config
                        .baud()
                        .filter(
                            any -> changes.keySet().stream().noneMatch("baud"::equalsIgnoreCase)))
            .orElse(loaded.serial().baud());
    CommandFailure.requireInRange("--baud", speed, SerialLine.MIN_BAUD, SerialLine.MAX_BAUD);
    String portName =
        Optional.ofNullable(port)
            .or(config::port)
            .map(folders::expandText)
            .orElseThrow(() -> new MissingSetting("port", "port"));
    try {
      PortAddress address = PortAddress.parse(portName, loaded.serial().at(speed));
      loaded.agw().ifPresent(agw -> agw.requireUsable(address));
      boolean isCable = direct && address instanceof PortAddress.Serial;
      return new Resolved(
          address,
          direct ? Optional.empty() : Optional.of(loaded),
          Profiles.isTelnet(name),
          isCable && loaded.bitrate().isEmpty() ? OptionalInt.of(speed) : loaded.bitrate(),
          choice,
          Optional.ofNullable(mycall).or(config::mycall),
          Optional.ofNullable(trace),
          warnings(name, allChanges, config, address instanceof PortAddress.Tcp));
    } catch (IllegalArgumentException badPort) {
      throw CommandFailure.usage(String.valueOf(badPort.getMessage()));
    }
  }

  private List<String> warnings(String name, ProfileChanges all, Config config, boolean isTcp)
      throws SettingsException {
    List<String> warnings = new ArrayList<>(UnusedKeys.find(name, all, config, isTcp));
    if (isTcp && baud != null) {
      warnings.add("--baud " + UnusedKeys.BAUD_ON_TCP);
    } else if (isTcp && port == null && config.baud().isPresent()) {
      // With --port, the speed in the settings is meant for the port in the settings.
      warnings.add("'baud' in the settings " + UnusedKeys.BAUD_ON_TCP);
    }
    return warnings;
  }
}
