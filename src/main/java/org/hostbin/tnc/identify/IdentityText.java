package org.hostbin.tnc.identify;

import org.hostbin.data.Text;
import org.hostbin.tnc.port.PortAddress;

/** Puts an {@link Identity} into words for the operator, the same in every command. */
public final class IdentityText {
  private static final int MAX_FIRMWARE_CHARACTERS = 80;

  private IdentityText() {}

  /** What is on the port, as in "a KISS modem". */
  public static String what(Identity identity) {
    if (identity instanceof Identity.HostMode tnc) {
      String firmware = tnc.info().firmware();
      String start = firmware.substring(0, Math.min(firmware.length(), MAX_FIRMWARE_CHARACTERS));
      return "a host-mode TNC" + (start.isEmpty() ? "" : " (" + Text.printable(start) + ")");
    } else if (identity instanceof Identity.Agwpe) {
      return "an AGWPE server";
    } else if (identity instanceof Identity.Kiss modem) {
      return modem.frames() == 0 ? "a KISS modem that answers like Dire Wolf" : "a KISS modem";
    } else if (identity instanceof Identity.Silent) {
      return "a silent port, which may be a KISS modem";
    }
    return identity instanceof Identity.CommandPrompt
        ? "a TNC with the prompt 'cmd:'"
        : "a device that hostbin does not know";
  }

  /** Why no profile fits, and what to do. Only a serial port has a speed to check. */
  public static String whyNoProfile(Identity identity, PortAddress address) {
    boolean isSerial = address instanceof PortAddress.Serial;
    if (identity instanceof Identity.Failed failed) {
      return failed.message();
    } else if (identity instanceof Identity.CommandPrompt) {
      return "the TNC on %s has the prompt 'cmd:' and no WA8DED host mode.".formatted(address)
          + " Switch it to KISS, and use --profile kiss.";
    } else if (identity instanceof Identity.Unknown unknown) {
      return "the device on %s does not enter WA8DED host mode, and sends no KISS frames%s. %s"
          .formatted(
              address,
              quote(unknown),
              isSerial
                  ? "Check the serial speed (--baud). A KISS modem needs --profile kiss."
                  : "The telnet port of a BBS needs --profile telnet.");
    }
    return "no answer from a TNC on %s. It may be a KISS modem, which answers nothing: then use"
            .formatted(address)
        + " --profile kiss. Otherwise check "
        + (isSerial
            ? "its power, the cable and the serial speed (--baud)."
            : "the port number, and that the TNC behind it is on.");
  }

  /** For a silent TCP port when an AGWPE login is set. */
  public static String silentBeforeLogin(PortAddress address, boolean isAgwNamed) {
    return "no answer on %s. It may be an AGWPE server that answers only after the login, "
            .formatted(address)
        + (isAgwNamed ? "which this check does not send." : "which needs --profile agw.")
        + " Otherwise check the port number.";
  }

  /** For a service, whose operator changes the settings and not a flag. */
  public static String silentWhileWaiting(PortAddress address) {
    return "no answer from a TNC on %s. If it is a KISS modem, which answers nothing,"
            .formatted(address)
        + " set profile = \"kiss\" in the settings, or run 'hostbin setup'.";
  }

  /** For a port that was said to be a KISS modem, and has sent something else. */
  public static String notKiss(Identity identity, PortAddress address) {
    if (identity instanceof Identity.Unknown unknown) {
      return "the device on %s sends something other than KISS frames%s. Check %s."
          .formatted(
              address,
              quote(unknown),
              address instanceof PortAddress.Serial
                  ? "the serial speed (--baud), and that it is in KISS mode"
                  : "the port number");
    }
    return "the TNC on %s has the prompt 'cmd:', so it is not in KISS mode.".formatted(address)
        + " Switch it to KISS, or set 'entry' to the commands that do.";
  }

  private static String quote(Identity.Unknown unknown) {
    return unknown.text().isEmpty() ? "" : "; it said '" + unknown.text() + "'";
  }
}
