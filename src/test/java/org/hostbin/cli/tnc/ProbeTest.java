package org.hostbin.cli.tnc;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.hostbin.cli.Cli;
import org.hostbin.tnc.identify.Identity;
import org.hostbin.tnc.identify.IdentityText;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbeTest {
  @RegisterExtension final LoopbackDevices devices = new LoopbackDevices();
  @TempDir Path home;

  @Test
  void anAgwpePortIsNamedWhicheverProfileIsGiven() throws PortException {
    String probe = "probe --port " + devices.agwpeServer();
    Cli plain = new Cli(home);
    assertThat(plain.run(probe)).isZero();
    assertThat(plain.out.toString()).contains("an AGWPE server", "--profile agw");

    for (String profile : new String[] {"kiss", "generic"}) {
      Cli wrong = new Cli(home);
      assertThat(wrong.run(probe + " --json --profile " + profile)).isEqualTo(3);
      assertThat(wrong.result().get("kind").getAsString()).isEqualTo("agwpe");
      assertThat(wrong.result().get("profile").getAsString()).isEqualTo("agw");
      assertThat(wrong.err.toString()).contains("is an AGWPE server", "Use --profile agw");
    }
  }

  @Test
  void aKissModemIsKnownByItsFramesAndKeepsTheReleasedFields() throws PortException {
    Cli cli = new Cli(home);
    assertThat(cli.run("probe --json --port " + devices.kissModem())).isZero();
    assertThat(cli.result().keySet())
        .contains("firmware", "callsign", "channels", "window", "extended_poll");
    assertThat(cli.result().toString())
        .contains("\"kind\":\"kiss\"", "\"heard\":[\"N0CALL-7\"]", "\"profile\":\"kiss\"");
  }

  @Test
  void aHostModeTncIsNotPassedAsKiss() throws PortException {
    Cli cli = new Cli(home);
    assertThat(cli.run("probe --profile kiss --port " + devices.hostModeTnc())).isEqualTo(3);
    assertThat(cli.err.toString()).contains("is a host-mode TNC", "Use --profile builtin");
  }

  @ParameterizedTest(name = "{0} and ''{1}''")
  @CsvSource({
    "kiss, Callsign :, 3, something other than KISS frames",
    "kiss, TNC-2 cmd:, 3, not in KISS mode",
    "kiss --set entry=KISS, TNC-2 cmd:, 0, --profile kiss"
  })
  void textIsNotPassedAsKissUnlessTheProfileSwitchesTheTnc(
      String profile, String text, int status, String message) throws PortException {
    Cli cli = new Cli(home);
    assertThat(cli.run("probe --profile " + profile + " --port " + devices.saying(text)))
        .isEqualTo(status);
    assertThat(cli.err.toString() + cli.out).contains(message);
  }

  @Test
  void aTcpPortHasNoSerialSpeedToCheck() {
    PortAddress address = new PortAddress.Tcp("localhost", 9001);
    assertThat(IdentityText.whyNoProfile(new Identity.Silent(), address))
        .contains("may be a KISS modem")
        .doesNotContain("speed");
    assertThat(IdentityText.whyNoProfile(new Identity.Unknown("Callsign :"), address))
        .contains("'Callsign :'", "--profile telnet")
        .doesNotContain("speed");
  }
}
