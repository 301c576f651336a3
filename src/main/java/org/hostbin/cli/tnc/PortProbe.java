package org.hostbin.cli.tnc;

import java.time.Duration;
import java.util.List;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.options.TncThreads;
import org.hostbin.cli.output.Output;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.SettingsException;
import org.hostbin.tnc.identify.Identification;
import org.hostbin.tnc.identify.Identity;
import org.hostbin.tnc.identify.IdentityText;
import org.hostbin.tnc.identify.PacedPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;

/** Opens one port, identifies what is on it and closes it, for {@code probe} and {@code setup}. */
record PortProbe(TncOptions.Resolved resolved, Output output) {
  /**
   * The serial speeds that a search tries, fastest first. Single bytes that come too fast are
   * harmless (see {@link PacedPort}). Bytes that come too slowly are read as zeros, and in host
   * mode four of those are a frame to transmit.
   */
  static final List<Integer> SPEEDS =
      List.of(115_200, 57_600, 38_400, 19_200, 9600, 4800, 2400, 1200);

  /**
   * What was found, and at which speed.
   *
   * @param isSearched whether every speed was tried in vain; {@code address} then has the
   *     configured one
   */
  record Found(Identity identity, PortAddress address, boolean isSearched) {
    String whyNoProfile(ProfileChoice choice) throws SettingsException {
      if (isSearched && address instanceof PortAddress.Serial serial) {
        return identity instanceof Identity.Silent
            ? "no TNC answered on %s at any speed. Check its power and cable."
                    .formatted(serial.device())
                + " It may be a KISS modem, which answers nothing: then use --profile kiss and --baud."
            : "the device on %s sends bytes, but enters WA8DED host mode at no speed."
                    .formatted(serial.device())
                + " If it has KISS, use --profile kiss and --baud.";
      }
      return choice.whyNoProfile(identity, address);
    }

    String wrongProfile(ProfileChoice named, String fitting) {
      return "%s is %s, so the profile %s does not fit. Use --profile %s."
          .formatted(address, IdentityText.what(identity), named.profile().name(), fitting);
    }
  }

  /** Identifies what is on a serial port at one speed. */
  interface Attempt {
    Identity at(PortAddress address) throws PortException, SettingsException;
  }

  /** {@code listening} is the least time to wait for KISS frames. */
  Found identify(Duration listening) throws PortException, SettingsException {
    return new Found(identify(resolved.address(), listening, false), resolved.address(), false);
  }

  Found search(PortAddress.Serial serial) throws PortException, SettingsException {
    return search(
        serial,
        address -> {
          output.warn("Trying " + address + ".");
          return identify(address, Duration.ZERO, true);
        });
  }

  /** It also stops at a TNC that answers and then fails, for which the next speeds are too slow. */
  static Found search(PortAddress.Serial serial, Attempt attempt)
      throws PortException, SettingsException {
    Found best = new Found(new Identity.Silent(), serial, true);
    for (int baud : SPEEDS) {
      PortAddress address = new PortAddress.Serial(serial.device(), serial.line().at(baud));
      Identity identity = attempt.at(address);
      if (identity instanceof Identity.Unknown) {
        best = new Found(identity, serial, true);
      } else if (!(identity instanceof Identity.Silent)) {
        return new Found(identity, address, false);
      }
    }
    return best;
  }

  private Identity identify(PortAddress address, Duration listening, boolean isPaced)
      throws PortException, SettingsException {
    Identification.Plan plan =
        resolved.choice().plan(address instanceof PortAddress.Tcp, listening, info -> false);
    try (TncThreads<Identity> threads = new TncThreads<>(resolved.withAddress(address), output)) {
      Port opened = threads.portFactory.openPort(threads.driver);
      Port port = isPaced ? new PacedPort(opened, threads.driver) : opened;
      Identification identification =
          new Identification(
              port,
              plan,
              threads.driver,
              identity -> port.finish(() -> threads.outcome.complete(identity)));
      threads.driver.execute(identification::start);
      return threads.await();
    }
  }
}
