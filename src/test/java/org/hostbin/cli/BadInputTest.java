package org.hostbin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.tnc.port.LoopbackServer;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  private static final String TNC = " --port ~no-port --mycall N0CALL-1";

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void prepare() throws IOException {
    cli = new Cli(home);
    Files.writeString(home.resolve("file"), "content");
    Files.writeString(home.resolve("bad.toml"), "\nbaudrate = 1200\n");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "send N0CALL-2 ~/file" + TNC + " | 3 | there is no serial port",
        "probe --port /nowhere/null | 3 | there is no serial port /nowhere/null",
        "probe --port ~/file | 3 | /file is not a serial port",
        "probe --port com3: | 3 | there is no serial port COM3.",
        "probe --profile ~/bad.toml"
            + TNC
            + " | 2 | bad.toml, line 2: 'baudrate' is not a known key",
        "serve --dir ~/in --max-size 5x" + TNC + " | 2 | not a size such as 20000, 500k",
        "probe --port pom.xml | 3 | pom.xml is not a serial port",
        "probe --port tcp://localhost | 2 | tcp://HOST:PORT",
        "probe --port tcp://localhost:99999 | 2 | from 1 to 65535",
        "probe | 2 | no port given. Run 'hostbin setup', or use --port, or set 'port' in /",
        "probe --baud 0" + TNC + " | 2 | --baud must be from 50",
        "probe --profile direct" + TNC + " | 2 | no TNC to probe",
        "probe --profile tnc2" + TNC + " | 2 | there is no profile 'tnc2'. Use generic, kiss",
        "probe --config ~/bad.toml | 2 | bad.toml, line 2: 'baudrate' is not a known key; the nearest is 'baud'",
        "probe --config ~/none.toml | 2 | none.toml: no such file",
        "probe --trace ~/no/trace" + TNC + " | 2 | cannot write the trace",
        "send N0CALL-2 ~/file --port x | 2 | no callsign given. Run 'hostbin setup', or use",
        "probe --set window=64" + TNC + " | 2 | 'window' must be",
        "send N0CALL-2 ~/file --port x --mycall N0CALL-99 | 2 | 'N0CALL-99' is not a callsign",
        "send photo.jpg ~/file" + TNC + " | 2 | 'photo.jpg' is not a callsign",
        "send N0CALL-1 ~/file" + TNC + " | 2 | your own callsign",
        "send N0CALL-2 ~/file --via A,B,C,D,E,F,G,H,I" + TNC + " | 2 | at most 8 digipeaters",
        "send N0CALL-2" + TNC + " | 2 | name a station and a file",
        "send N0CALL-2 ~/file ~/none" + TNC + " | 2 | none: no such file",
        "send N0CALL-2 via N0CALL-5 ~/file" + TNC + " | 2 | with a flag, as in: --via",
        "send N0CALL-2 ~/file --via via" + TNC + " | 2 | name a digipeater after 'via'",
        "put N0CALL-2 ~" + TNC + " | 2 | it is a folder",
        "send N0CALL-2 ~/file --retries -1" + TNC + " | 2 | --retries must be from 0",
        "send N0CALL-2 ~/file --chat yes" + TNC + " | 2 | 'yes' is not auto, on or off",
        "send N0CALL-2 ~/file --protocol kermit" + TNC + " | 2 | there is no protocol 'kermit'",
        "receive" + TNC + " | 2 | no folder given",
        "receive --dir ~/file" + TNC + " | 2 | cannot store files in",
        "receive --dir ~/in --output ../x" + TNC + " | 2 | plain file name",
        "receive --dir ~/in --command D" + TNC + " | 2 | --command needs a station",
        "receive N0CALL-2 --dir ~/in --profile direct" + TNC + " | 2 | no station to call",
        "fragments --dir ~/none | 2 | no such file",
        "fragments --dir ~ --delete x | 2 | no fragment has the id or name 'x'",
        "sim --listen 0 --loss 10 | 2 | --loss must be from 0 to 1",
        "sim --listen 70000 | 2 | --listen must be from 0 to 65535",
        "demo ~/none | 2 | no such file",
        "sned | 2 | 'sned'"
      })
  void getsAPlainMessageAndItsStatus(String line, int status, String message) {
    assertThat(cli.run(line + " --json")).isEqualTo(status);
    assertThat(cli.err.toString())
        .startsWith("hostbin: ")
        .contains(message)
        .doesNotContain("Exception");
    assertThat(cli.err.toString().lines()).hasSizeLessThanOrEqualTo(2);
    assertThat(cli.result().get("exit").getAsInt()).isEqualTo(status);
    assertThat(cli.result().get("error").getAsString()).contains(message);
  }

  @Test
  void aClosedTcpPortIsPortTroubleAndVerboseAddsTheStackTrace() throws PortException {
    PortAddress closed;
    try (LoopbackServer server = new LoopbackServer(0)) {
      closed = server.address();
    }
    assertThat(cli.run("--verbose probe --port " + closed)).isEqualTo(3);
    assertThat(cli.err.toString())
        .contains(
            "hostbin: cannot connect to " + closed + ": connection refused", "\tat org.hostbin");
  }

  @Test
  void aTakenTcpPortStopsTheSimulator() throws PortException {
    try (LoopbackServer server = new LoopbackServer(0)) {
      assertThat(cli.run("sim --listen " + ((PortAddress.Tcp) server.address()).port()))
          .isEqualTo(3);
    }
    assertThat(cli.err.toString()).contains("cannot listen on port");
  }

  @Test
  void noCommandShowsTheUsage() {
    assertThat(cli.run("")).isEqualTo(2);
    assertThat(cli.err.toString()).contains("Usage: hostbin", "demo");
  }
}
