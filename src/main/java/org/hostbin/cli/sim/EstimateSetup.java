package org.hostbin.cli.sim;

import com.google.common.base.Ascii;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.settings.Config;
import org.hostbin.settings.Profile;
import org.hostbin.settings.ProfileChanges;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.sim.demo.SimulatedTransfer.StationSetup;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.transfer.TransferProtocol;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags and settings that choose the equipment which {@code estimate} simulates. */
final class EstimateSetup {
  /** Of the operator's own commands, only those for the window and the timing are simulated. */
  private static final Predicate<String> TIMING_COMMAND =
      Pattern.compile("(?i)([OPNTWF]|@T2) *\\d+ *").asMatchPredicate();

  /** An SCS controller counts its times in other units than the simulated TNC. */
  private static final Predicate<String> COMMAND_WITHOUT_UNIT =
      Pattern.compile("(?i)[OPN] *\\d+ *").asMatchPredicate();

  @Option(
      names = "--profile",
      paramLabel = "NAME|FILE",
      description =
          "The kind of TNC to simulate, with its window and timers"
              + " (default: that of the settings, or else kiss).")
  private @Nullable String profile;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a key of the profile, as in tx-delay=250ms. May be repeated.")
  private Map<String, String> changes = new LinkedHashMap<>();

  /** {@code bitrate} is the speed on the air, if the profile or the settings have one. */
  record Resolved(StationSetup stations, String profile, OptionalInt bitrate) {}

  Resolved resolve(Config config, TransferProtocol protocol, GlobalOptions global)
      throws SettingsException {
    ProfileChanges allChanges = config.tnc().with("--set", changes);
    String name = profileName(config, global);
    if (Profiles.load(name, allChanges).agw().isPresent()) {
      global
          .output()
          .warn(
              "An AGWPE server's link layer cannot be simulated; this is hostbin's own, on KISS.");
      name = Profiles.KISS;
    }
    Profile loaded = Profiles.load(name, allChanges);
    List<String> commands =
        config.setup().stream()
            .filter(loaded.tnc().crc() ? COMMAND_WITHOUT_UNIT : TIMING_COMMAND)
            .toList();
    TncModel model =
        loaded.kiss().isPresent() || loaded.name().equals(Profiles.BUILT_IN)
            ? TncModel.STANDARD
            : TncModel.LIKE_FIRMWARE;
    StationSetup stations =
        new StationSetup(
            model,
            loaded.kiss(),
            (loaded.kiss().isPresent()
                    ? loaded.tnc()
                    : Profiles.forBuiltInTnc(name, allChanges).withDefaults(List.of("P 63")))
                .withSetup(commands),
            protocol);
    return new Resolved(stations, loaded.name(), loaded.bitrate());
  }

  private String profileName(Config config, GlobalOptions global) {
    Optional<String> given =
        Optional.ofNullable(profile).map(global.console().folders()::expandText);
    if (given.filter(EstimateSetup::hasNoRadio).isPresent()) {
      throw CommandFailure.usage(
          "estimate simulates a radio channel, so it needs the profile of a TNC.");
    }
    String name =
        given
            .or(config::profile)
            .filter(text -> !Ascii.equalsIgnoreCase(text.strip(), Profiles.AUTO))
            .orElse(Profiles.KISS);
    if (hasNoRadio(name)) {
      global.output().warn("The profile '" + name + "' has no radio; simulating KISS modems.");
    }
    return hasNoRadio(name) ? Profiles.KISS : name;
  }

  private static boolean hasNoRadio(String name) {
    return Ascii.equalsIgnoreCase(name.strip(), Profiles.DIRECT) || Profiles.isTelnet(name);
  }
}
