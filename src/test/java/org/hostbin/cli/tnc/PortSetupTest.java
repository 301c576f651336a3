package org.hostbin.cli.tnc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.hostbin.cli.Cli;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.Console;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.identify.Identity;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code setup} makes of each thing that it can find, with the port itself left out. */
class PortSetupTest {
  @TempDir Path folder;
  private Config config = Config.NONE;
  private boolean hasSearched;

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
        "tnc    | tty       | auto      |          | Add --baud",
        "tnc    | tty       | auto      | ;n;      | auto on tty at 19200",
        "tnc    | tty       | auto      | ;y;4800; | auto on tty at 4800",
        "tnc    | tty       | auto      | 4800;    | auto on tty at 4800",
        "tnc    | tty       | --generic |          | generic on tty at 19200",
        "tnc    | tty       | --generic | ;        | generic on tty at 19200",
        "tnc    | tty       | generic   |          | generic on tty at 19200",
        "tnc    | tty       | xrouter   | ;n;      | xrouter on tty at 19200",
        "tnc    | tcp://a:1 | agw       |          | auto on tcp://a:1",
        "tnc    | tty       | --kiss    |          | so the profile kiss does not fit",
        "kiss   | tcp://a:1 | auto      |          | kiss on tcp://a:1",
        "kiss   | tty       | kenwood   |          | kenwood on tty at 9600",
        "agwpe  | tcp://a:1 | kiss      |          | agw on tcp://a:1",
        "agwpe  | tcp://a:1 | --kiss    |          | Use --profile agw",
        "tapr   | tty       | auto      | ;n;      | Switch it to KISS",
        "tapr   | tty       | kiss      |          | not in KISS mode",
        "silent | tty       | auto      | ;n;      | no TNC answered on tty at any speed",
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
    assertThat(outcome(device, port, profile, answers))
        .containsPattern("(^| )" + Pattern.quote(expected));
  }

  @Test
  void aKissModemIsNotSearched() throws SettingsException {
    assertThat(outcome("silent", "tty", "auto", ";y;1200;")).isEqualTo("kiss on tty at 1200 baud");
    assertThat(hasSearched).isFalse();
  }

  @ParameterizedTest(name = "{0}, answers {1}")
  @CsvSource({
    "auto, , needs --profile agw",
    "auto, y;, needs --profile agw",
    "agw, , agw on tcp://a:1",
    "agw, y;, agw on tcp://a:1",
    "--agw, y;, agw on tcp://a:1"
  })
  void withALoginASilentPortIsNotKiss(String profile, String answers, String expected)
      throws Exception {
    earlier("[tnc]\nagw-user = 'me'\nagw-password = 'sesame'");
    assertThat(outcome("silent", "tcp://a:1", profile, answers))
        .contains(expected)
        .doesNotContainIgnoringCase("kiss");
  }

  @Test
  void theTncOfAnEarlierSetupIsNotTakenForKissWhileItIsOff() throws Exception {
    earlier("port = 'tcp://a:1'\nprofile = 'auto'");
    assertThat(outcome("silent", "tcp://a:1", "auto", null)).startsWith("no answer from a TNC");
  }

  private void earlier(String text) throws Exception {
    Path file = Files.writeString(folder.resolve("config.toml"), text);
    config = Config.read(file, Cli.silentConsole().folders());
  }

  private String outcome(String device, String port, String profile, String answers)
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
          hasSearched |= searches;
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
            config,
            Optional.ofNullable(answers).map(any -> new Questions(console)),
            prober);
    try {
      PortSetup.Result result =
          setup.run(
              new PortSetup.Given(
                  port, Optional.empty(), profile.replace("--", ""), profile.startsWith("--")));
      return result.profile() + " on " + result.address();
    } catch (PortException | CommandFailure failure) {
      return failure.getMessage();
    }
  }
}
