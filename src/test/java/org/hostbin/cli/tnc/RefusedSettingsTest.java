package org.hostbin.cli.tnc;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.hostbin.cli.Cli;
import org.hostbin.tnc.port.PortException;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A value that suits a KISS modem, but not the host-mode TNC that is then found. */
class RefusedSettingsTest {
  @RegisterExtension final LoopbackDevices devices = new LoopbackDevices();
  @TempDir Path home;

  @ParameterizedTest
  @ValueSource(strings = {"receive", "serve --wait-for-tnc", "term"})
  void itIsAUsageErrorAndIsNotTriedAgain(String command) throws PortException {
    Cli cli = new Cli(home);
    String flags = " --dir ~/in --mycall N0CALL --set window=20 --port " + devices.hostModeTnc();
    assertThat(cli.start(command + flags).join()).isEqualTo(2);
    assertThat(cli.err.toString() + cli.out)
        .contains("'window' must be")
        .doesNotContain("trying again", "internal error");
  }
}
