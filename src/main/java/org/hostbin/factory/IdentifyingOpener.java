package org.hostbin.factory;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.base.Scheduler;
import org.hostbin.factory.TncFactory.PortSource;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.hostmode.SavedParameters;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.identify.Identification;
import org.hostbin.tnc.identify.Identity;
import org.hostbin.tnc.identify.IdentityText;
import org.hostbin.tnc.identify.ReusablePort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;

/**
 * Opens a TNC for which no profile was named: identifies it, and hands the open port to the driver
 * for the profile that fits. It does so at each reopening, since the device may have been swapped.
 * Its state belongs to the station's thread.
 */
final class IdentifyingOpener implements TncDriver.Opener {
  /** Makes the driver for a known profile. */
  interface Drivers {
    TncDriver.Opener on(PortSource ports, ProfileChoice profile, SavedParameters saved);
  }

  private final PortSource ports;
  private final PortAddress address;
  private final ProfileChoice choice;
  private final Drivers drivers;
  private final Scheduler driverThread;
  private final Scheduler stationThread;
  private String lastProfile = "";
  private SavedParameters saved = SavedParameters.none();

  IdentifyingOpener(
      PortSource ports,
      PortAddress address,
      ProfileChoice choice,
      Drivers drivers,
      Scheduler driverThread,
      Scheduler stationThread) {
    this.ports = ports;
    this.address = address;
    this.choice = choice;
    this.drivers = drivers;
    this.driverThread = driverThread;
    this.stationThread = stationThread;
  }

  @Override
  public TncDriver open(TncListener listener) throws PortException {
    Identification.Plan plan = plan();
    Port port = new ReusablePort(ports.open());
    PendingDriver pending = new PendingDriver(port, driverThread, stationThread);
    Identification identification =
        new Identification(
            port,
            plan,
            driverThread,
            identity -> stationThread.execute(() -> identified(identity, port, pending, listener)));
    pending.await(identification);
    return pending;
  }

  private Identification.Plan plan() throws PortException {
    try {
      return choice.plan(
          address instanceof PortAddress.Tcp, Duration.ZERO, IdentifyingOpener::usesPlainHostMode);
    } catch (SettingsException broken) {
      throw new PortException(String.valueOf(broken.getMessage()), broken);
    }
  }

  /** CRC host mode is entered from terminal mode. */
  private static boolean usesPlainHostMode(TncInfo info) {
    try {
      return !Profiles.load(Profiles.suggest(info)).tnc().crc();
    } catch (SettingsException broken) {
      throw new IllegalStateException("a bundled profile is wrong", broken);
    }
  }

  private void identified(
      Identity identity, Port port, PendingDriver pending, TncListener listener) {
    if (pending.isLeft()) {
      return;
    }
    boolean isFirst = lastProfile.isEmpty();
    try {
      ProfileChoice chosen = choose(identity, listener);
      // An AGWPE server that answered late has also had bytes that it takes for half a header.
      boolean needsNewPort = identity instanceof Identity.Agwpe found && found.server().isEmpty();
      if (needsNewPort) {
        driverThread.execute(port::close);
      }
      pending.handOver(drivers.on(needsNewPort ? ports : () -> port, chosen, saved).open(listener));
    } catch (PortException | SettingsException failure) {
      pending.abandon(
          () -> {
            // A TNC that was swapped in later may be swapped back, so the station keeps trying.
            if (isFirst && failure instanceof SettingsException refused) {
              throw new RefusedSettingsException(refused);
            }
            listener.failed(String.valueOf(failure.getMessage()));
          });
    }
  }

  private ProfileChoice choose(Identity identity, TncListener listener)
      throws PortException, SettingsException {
    Optional<String> fitting = ProfileChoice.fitting(identity);
    if (fitting.isEmpty() && !isLikelyKiss(identity)) {
      throw new PortException(choice.whyNoProfile(identity, address));
    }
    ProfileChoice chosen = load(fitting.orElse(Profiles.KISS), identity);
    if (!chosen.profile().name().equals(lastProfile)) {
      lastProfile = chosen.profile().name();
      saved = parametersToSave(chosen, identity);
      listener.notice(
          "Found %s; using the profile %s.".formatted(IdentityText.what(identity), lastProfile));
      chosen.unusedKeys().forEach(listener::notice);
    }
    return chosen;
  }

  /**
   * A TCP server that says nothing is most likely a KISS modem, unless something else has answered
   * there before, or the settings suggest a TNC that is still off or a server that wants a login. A
   * silent serial port is as likely a TNC at another speed. A TNC could transmit what it makes of
   * KISS frames.
   */
  private boolean isLikelyKiss(Identity identity) throws SettingsException {
    if (!(identity instanceof Identity.Silent)) {
      return false;
    } else if (!lastProfile.isEmpty()) {
      return lastProfile.equals(Profiles.KISS);
    }
    return address instanceof PortAddress.Tcp
        && !choice.waitsForTnc()
        && !choice.mayAwaitLogin(identity, address);
  }

  /** Settings that are outside the ranges of a TNC's own profile still work with generic. */
  private ProfileChoice load(String name, Identity identity) throws SettingsException {
    try {
      return choice.on(name);
    } catch (SettingsException refused) {
      if (identity instanceof Identity.HostMode tnc
          && usesPlainHostMode(tnc.info())
          && choice.profile().name().equals(Profiles.GENERIC)) {
        return choice.on(Profiles.GENERIC);
      }
      throw refused;
    }
  }

  private static SavedParameters parametersToSave(ProfileChoice chosen, Identity identity)
      throws SettingsException {
    if (!(identity instanceof Identity.HostMode tnc)) {
      return SavedParameters.none();
    }
    List<String> commands = new ArrayList<>(chosen.tnc().setup());
    // The driver may raise the limit on callers. On a node, even asking for it closes channels.
    if (!tnc.info().callsignAsRefusal()
        && !chosen.tnc().quirks().contains(TncProfile.Quirk.Y_SETS_CHANNELS)) {
      commands.add("Y " + tnc.info().channels());
    }
    return new SavedParameters(commands, chosen.operatorsCommands());
  }
}
