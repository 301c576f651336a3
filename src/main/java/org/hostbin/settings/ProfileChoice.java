package org.hostbin.settings;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.agw.AgwSettings;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.identify.Identification;
import org.hostbin.tnc.identify.Identity;
import org.hostbin.tnc.identify.IdentityText;
import org.hostbin.tnc.port.PortAddress;

/**
 * The profile that the operator has named, or else all that is needed to choose one once the TNC
 * has been identified.
 *
 * @param profile if {@code isAutomatic}, only a stand-in that supplies the serial line
 * @param defaults set-up commands of the program's own, which go before the profile's
 * @param setup the operator's set-up commands, which go after them
 * @param waitsForTnc whether the operator expects that the TNC may still be off
 */
public record ProfileChoice(
    Profile profile,
    boolean isAutomatic,
    ProfileChanges changes,
    List<String> defaults,
    List<String> setup,
    boolean waitsForTnc) {

  /** Between them they allow every value that a profile which is chosen automatically allows. */
  private static final List<String> STAND_INS = List.of(Profiles.KISS, "thefirmware");

  private static final String CRC_PROFILE = "scs-ptc";

  /** {@code nameOrFile} may also be {@link Profiles#AUTO}. */
  public static ProfileChoice of(String nameOrFile, ProfileChanges changes, List<String> setup)
      throws SettingsException {
    if (!Ascii.equalsIgnoreCase(nameOrFile.strip(), Profiles.AUTO)) {
      return new ProfileChoice(
          Profiles.load(nameOrFile, changes), false, changes, List.of(), setup, false);
    } else if (changes.tables.stream().anyMatch(table -> table.keys().contains("mode"))) {
      // The operator has said what is on the port.
      return of(Profiles.GENERIC, changes, setup);
    }
    return new ProfileChoice(standIn(changes), true, changes, List.of(), setup, false);
  }

  /** A value is refused before the port is opened only if it suits no kind of TNC. */
  private static Profile standIn(ProfileChanges changes) throws SettingsException {
    try {
      return Profiles.load(Profiles.GENERIC, changes);
    } catch (SettingsException refused) {
      for (String name : STAND_INS) {
        try {
          return Profiles.load(name, changes);
        } catch (SettingsException alsoRefused) {
          refused.addSuppressed(alsoRefused);
        }
      }
      throw refused;
    }
  }

  /** Whether the operator has said that the device is a KISS modem. */
  public boolean namesKiss() {
    return !isAutomatic && profile.kiss().isPresent();
  }

  public ProfileChoice withDefaults(List<String> commands) {
    return new ProfileChoice(profile, isAutomatic, changes, commands, setup, waitsForTnc);
  }

  public ProfileChoice waitingForTnc(boolean waits) {
    return new ProfileChoice(profile, isAutomatic, changes, defaults, setup, waits);
  }

  /** The profile's parameters, with all set-up commands in their order. */
  public TncProfile tnc() {
    return profile.tnc().withDefaults(defaults).withSetup(setup);
  }

  /** The same changes and commands on top of a bundled profile. */
  public ProfileChoice on(String name) throws SettingsException {
    return new ProfileChoice(
        Profiles.load(name, changes), false, changes, defaults, setup, waitsForTnc);
  }

  /** A warning for each of the operator's changes that this bundled profile has no use for. */
  public List<String> unusedKeys() throws SettingsException {
    return UnusedKeys.find(profile.name(), changes, Config.NONE, false);
  }

  /** The set-up commands that come from the operator's settings, and not from the profile. */
  public List<String> operatorsCommands() throws SettingsException {
    return Stream.concat(Profiles.commandsFor(changes, profile.name()).stream(), setup.stream())
        .toList();
  }

  /** How to identify the TNC. A host-mode profile that was named supplies the entry string. */
  public Identification.Plan plan(
      boolean isTcp, Duration listening, Predicate<TncInfo> staysInHostMode)
      throws SettingsException {
    boolean isHostMode = profile.kiss().isEmpty() && profile.agw().isEmpty();
    return new Identification.Plan(
        isTcp,
        isHostMode ? profile.tnc() : Profiles.load(Profiles.GENERIC).tnc(),
        Profiles.load(CRC_PROFILE).tnc(),
        !isHostMode && !isAutomatic,
        listening,
        staysInHostMode);
  }

  /** The bundled profile for what is on a port; empty unless that is known for sure. */
  public static Optional<String> fitting(Identity identity) throws SettingsException {
    if (identity instanceof Identity.HostMode tnc) {
      String name = Profiles.suggest(tnc.info());
      return Optional.of(tnc.crc() && name.equals(Profiles.GENERIC) ? CRC_PROFILE : name);
    } else if (identity instanceof Identity.Agwpe) {
      return Optional.of(Profiles.AGW);
    }
    return Optional.of(Profiles.KISS).filter(any -> identity instanceof Identity.Kiss);
  }

  /** Whether the identity shows that the named profile is for another kind of device. */
  public boolean isContradictedBy(Identity identity) {
    if (isAutomatic) {
      return false;
    } else if (identity instanceof Identity.HostMode) {
      // A TNC may have both modes, and the entry string then switches it to KISS.
      return profile.agw().isPresent()
          || profile.kiss().filter(kiss -> kiss.entry().isEmpty()).isPresent();
    }
    return (identity instanceof Identity.Agwpe && profile.agw().isEmpty())
        || (identity instanceof Identity.Kiss && profile.kiss().isEmpty());
  }

  /**
   * Whether a port that has not shown what it is can be the KISS modem that was named. It must be
   * silent, unless the profile has an entry string, before which a TNC is in its terminal mode.
   */
  public boolean acceptsAsKiss(Identity identity) {
    boolean hasEntry = profile.kiss().filter(kiss -> !kiss.entry().isEmpty()).isPresent();
    return namesKiss()
        && !(identity instanceof Identity.Failed)
        && (identity instanceof Identity.Silent || hasEntry);
  }

  /** Identification sends no login, so a server that wants one first looks like a silent port. */
  public boolean mayAwaitLogin(Identity identity, PortAddress address) throws SettingsException {
    if (!(identity instanceof Identity.Silent && address instanceof PortAddress.Tcp)) {
      return false;
    }
    return profile.agw().flatMap(AgwSettings::login).isPresent() || changes.hasText("agw-user");
  }

  /** Why the port cannot be used with these settings, and what to do. */
  public String whyNoProfile(Identity identity, PortAddress address) throws SettingsException {
    if (mayAwaitLogin(identity, address)) {
      return IdentityText.silentBeforeLogin(address, profile.agw().isPresent());
    } else if (waitsForTnc && identity instanceof Identity.Silent) {
      return IdentityText.silentWhileWaiting(address);
    } else if (namesKiss()
        && (identity instanceof Identity.CommandPrompt || identity instanceof Identity.Unknown)) {
      return IdentityText.notKiss(identity, address);
    }
    return IdentityText.whyNoProfile(identity, address);
  }
}
