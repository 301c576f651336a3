package org.hostbin.cli.tnc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.hostbin.cli.Cli;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.Console;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.identify.Identity;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code setup} makes of each thing that it can find, with the port itself left out. */
class PortSetupTest {
  private static Identity identity(String device) throws PortException {
    return switch (device) {
      case "tnc" ->
          new Identity.HostMode(
              new TncInfo(
                  "TF2.7b", "", false, 10, true, OptionalInt.empty(), 2, OptionalInt.empty()),
              false);
      case "kiss" -> new Identity.Kiss(0, List.of());
      case "agwpe" -> new Identity.Agwpe(Optional.empty());
      case "tapr" -> new Identity.CommandPrompt();
      case "silent" -> new Identity.Silent();
      default -> throw new PortException("it is absent");
    };
  }

  /**
   * A search finds whatever answers at 19200 baud. No answers at all stand for --yes. A profile
   * with dashes is a flag, and any other is from the earlier settings.
   */
  @ParameterizedTest(name = "{0} on {1}, {2}, answers {3}")
  @CsvSource(
      delimiter = '|',
      value = {
        "tnc    | tty       | auto      |          | thefirmware on tty at 19200",
        "tnc    | tty       | auto      | ;        | thefirmware on tty at 19200",
        "tnc    | tty       | auto      | 4800;    | thefirmware on tty at 4800",
        "tnc    | tty       | --generic |          | generic on tty at 19200",
        "tnc    | tty       | wa8ded    |          | thefirmware on tty at 19200",
        "tnc    | tty       | --kiss    |          | so the profile kiss does not fit",
        "kiss   | tcp://a:1 | auto      |          | kiss on tcp://a:1",
        "kiss   | tty       | kenwood   |          | kenwood on tty at 9600",
        "agwpe  | tcp://a:1 | kiss      |          | agw on tcp://a:1",
        "agwpe  | tcp://a:1 | --kiss    |          | Use --profile agw",
        "tapr   | tty       | auto      |          | Switch it to KISS",
        "silent | tty       | auto      |          | no TNC answered on tty at any speed",
        "silent | tty       | auto      | ;y;1200; | kiss on tty at 1200",
        "silent | tty       | auto      | 57600;?;YES; | kiss on tty at 57600",
        "silent | tty       | auto      | 57600;n; | no answer from a TNC on tty at 57600",
        "silent | tty       | --kiss    | 57600;   | kiss on tty at 57600",
        "silent | tcp://a:1 | auto      |          | kiss on tcp://a:1",
        "silent | tcp://a:1 | auto      | no;      | may be a KISS modem",
        "silent | tcp://a:1 | tfkiss    | y;       | kiss on tcp://a:1",
        "silent | tcp://a:1 | tfkiss    |          | no answer from a TNC",
        "absent | tcp://a:1 | auto      |          | it is absent",
        "absent | tcp://a:1 | --kiss    |          | kiss on tcp://a:1",
        "absent | tcp://a:1 | --kiss    | ;        | it is absent"
      })
  void decides(String device, String port, String profile, String answers, String expected)
      throws SettingsException {
    Console silent = Cli.silentConsole();
    byte[] input = String.valueOf(answers).replace(';', '\n').getBytes(UTF_8);
    Console console =
        new Console(
            new ByteArrayInputStream(input),
            silent.out(),
            silent.err(),
            false,
            silent.folders(),
            any -> {});
    PortSetup.Prober prober =
        (resolved, searches) -> {
          Identity identity = identity(device);
          boolean answered = !(identity instanceof Identity.Silent);
          return searches && resolved.address() instanceof PortAddress.Serial serial
              ? new PortProbe.Found(
                  identity,
                  answered ? new PortAddress.Serial(port, serial.line().at(19_200)) : serial,
                  !answered)
              : new PortProbe.Found(identity, resolved.address(), false);
        };
    PortSetup setup =
        new PortSetup(
            new GlobalOptions(console),
            Config.NONE,
            Optional.ofNullable(answers).map(any -> new Questions(console)),
            prober);
    String outcome;
    try {
      PortSetup.Result result =
          setup.run(
              new PortSetup.Given(
                  port, Optional.empty(), profile.replace("--", ""), profile.startsWith("--")));
      outcome = result.profile() + " on " + result.address();
    } catch (PortException failure) {
      outcome = failure.getMessage();
    }
    assertThat(outcome).containsPattern("(^| )" + Pattern.quote(expected));
  }
}
