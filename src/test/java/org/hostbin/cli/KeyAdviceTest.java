package org.hostbin.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.tnc.port.LoopbackServer;
import org.hostbin.tnc.port.PortException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys and flags with another program's name, in the wrong place, or without effect. */
class KeyAdviceTest {
  private static final String SEND = "send N0CALL-2 ~/a.toml --mycall N0CALL-1 ";
  private static final String NO_PORT = "--port ~/no-port ";

  @TempDir Path home;

  /** {@code ;} in the file stands for a line break. */
  private String run(String file, String flags, int status) throws IOException {
    Files.writeString(home.resolve("a.toml"), file.replace(';', '\n'));
    Cli cli = new Cli(home);
    assertThat(cli.run(SEND + flags)).as(cli.err::toString).isEqualTo(status);
    return cli.err.toString().replace(home + "/", "");
  }

  @ParameterizedTest(name = "{1}: {0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          paclen = 128 | --config ~/a.toml | 'frame-bytes', as in frame-bytes = 128, which belongs in the table [tnc]
          [tnc];MAXFRAME = 4 | --config ~/a.toml | line 2: 'MAXFRAME' is not a known key; hostbin's name for it is 'window', as in window = 4
          PACLEN 128 | --config ~/a.toml | write it as key = value; hostbin's name for it is 'frame-bytes'
          `` | --set beacon=1 | --set: 'beacon' is not a known key
          Frack = 3 | --profile ~/a.toml | 'retry-time', as in retry-time = "4s"
          `` | --set txdelay=30 | 'tx-delay', as in tx-delay=300ms
          `` | --set RESP_TIME=10 | 'acknowledge-delay', as in acknowledge-delay=1s
          call = 'N0CALL' | --config ~/a.toml | 'mycall', as in mycall = "N0CALL-1"
          tnc.call = 'N0CALL' | --config ~/a.toml | Your callsign is 'mycall', at the top of the settings
          ctext = 'Hi' | --config ~/a.toml | greeting = "Hello", which belongs in the table [serve]
          tnc.retries = 5 | --config ~/a.toml | tries = 10. If you mean its own 'retries', that belongs at the top, above the first [table]
          window = 4 | --config ~/a.toml | 'window' is in the wrong place; it belongs in the table [tnc]
          share = 'x' | --config ~/a.toml | it belongs in the table [serve]
          [serve];charset = 'cp437' | --config ~/a.toml | it belongs in the table [term]
          [serve];dir = 'x' | --config ~/a.toml | it belongs at the top, above the first [table]
          [tnc];port = 'COM3' | --config ~/a.toml | it belongs at the top, above the first [table]
          [stations];mycall = 'N0CALL' | --config ~/a.toml | it belongs at the top, above the first [table]
          bbs = true | --config ~/a.toml | it belongs in a station's table, such as [stations.N0BBS]
          mycall = 'N0CALL' | --profile ~/a.toml | it belongs in the settings file, at the top, above the first [table]
          [units];window = 2 | --profile ~/a.toml | it belongs at the top, above the first [table]
          `` | --set mycall=N0CALL | it belongs in a flag of that name, or in the settings file
          term.beacon = 1 | --config ~/a.toml | is not a known key; here they are auto-accept, charset
          dir = "C:\\temp\\new" | --config ~/a.toml | escapes between double quotes; write a path with backslashes in single quotes, as in 'C:\\packet'
          serve.share = "\\\\nas\\files" | --config ~/a.toml | in single quotes, as in 'C:\\packet'
          profile = "tnc\\best.toml" | --config ~/a.toml | in single quotes, as in 'C:\\packet'
          dir = "C:\\users\\op" | --config ~/a.toml | in single quotes, as in 'C:\\packet'
          dir = "C:\\" | --config ~/a.toml | in single quotes, as in 'C:\\packet'
          port = "\\\\.\\COM10" | --config ~/a.toml | in single quotes, as in 'C:\\packet'
          `` | --paclen 128 | Unknown option: '--paclen'. Use --set frame-bytes=128.
          `` | --MaxFrame=2 | Use --set window=4.
          `` | --tx-delay 30 | Use --set tx-delay=300ms.
          `` | --max-burst 10s | Use --set max-burst=VALUE.
          `` | --callsign N0CALL | Use --mycall N0CALL-1.
          `` | --charset cp437 | Set 'charset' in the settings file, in the table [term].
          `` | --nonsense | Unknown option: '--nonsense'
          """)
  void theErrorNamesTheRealCause(String file, String flags, String ending) throws IOException {
    assertThat(run(file, NO_PORT + flags, 2).lines().findFirst().orElseThrow()).endsWith(ending);
  }

  @Test
  void aCommandWithoutAProfileStillGivesOurName() {
    Cli cli = new Cli(home);
    assertThat(cli.run("sim --listen 0 --maxframe 4")).isEqualTo(2);
    assertThat(cli.err.toString()).contains("hostbin's name for it is 'window'");
  }

  @Test
  void aCallsignAtTheEndOfTheExampleIsSentToTheTop() throws IOException {
    String example = Files.readString(Path.of("examples/config.toml")).replace(';', ',');
    assertThat(run(example + "mycall = \"N0CALL\"", "--config ~/a.toml", 2))
        .contains("'mycall' is in the wrong place; it belongs at the top");
  }

  /** The command goes on to the port, which is missing. */
  @ParameterizedTest(name = "{1}: {0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          `` | --profile generic --set radio-port=2 | --set: 'radio-port' has no effect, because the profile's 'call' has no {port}.
          [tnc];max-burst = '9 s' | --profile generic --config ~/a.toml | a.toml, line 2: 'max-burst' has no effect when the profile's mode is wa8ded.
          `` | --profile scs-ptc --set escape-c=true | --set: 'escape-c' has no effect when the profile's mode is crc.
          extends = 'kiss';buffer-reserve = 9 | --profile ~/a.toml | a.toml, line 2: 'buffer-reserve' has no effect when the profile's mode is kiss.
          stations.N0BBS.ax25 = '2.0' | --profile generic --config ~/a.toml | 'ax25' in [stations.N0BBS] has no effect when the profile's mode is wa8ded.
          `` | --profile linbpq --set tx-delay=1s | --set: 'tx-delay' has no effect on this node. Set it in the node's own file.
          `` | --profile generic --set node-busy=Busy | --set: 'node-busy' has no effect without 'node-connected'.
          """)
  void aKeyWithoutEffectGivesOneWarning(String file, String flags, String warning)
      throws IOException {
    assertThat(run(file, NO_PORT + flags, 3).lines()).hasSize(2).first().isEqualTo(warning);
  }

  @Test
  void withoutATncOnlyTheSerialLineAndTheSpeedCount() throws IOException {
    Cli cli = new Cli(home);
    String flags = "--profile direct --set window=2 --set dtr=false --set bitrate=300";
    cli.run("receive --dir ~/in " + NO_PORT + flags);
    assertThat(cli.err.toString().lines().filter(line -> line.contains("no effect")))
        .containsExactly(
            "--set: 'window' has no effect with the profile direct, which uses no TNC.");
  }

  @ParameterizedTest
  @CsvSource({
    "--profile kiss --set radio-port=2 --set max-burst=9s --set max-channels=2",
    "--profile linbpq --set radio-port=2 --set node-busy=Busy",
    "--profile scs-ptc --set radio-port=2",
    "--profile kenwood --baud 1200",
    "--profile ~/a.toml",
    "--profile ~/a.toml --set mode=kiss"
  })
  void keysThatWorkAndACopyOfTheDefaultsGiveNone(String flags) throws IOException {
    String generic = Files.readString(Path.of("tnc-profiles/generic.toml")).replace(';', ',');
    assertThat(run(generic, NO_PORT + flags, 3)).doesNotContain("no effect");
  }

  @Test
  void anAgwpeServerHasItsOwnLinkLayer() throws IOException, PortException {
    String closed;
    try (LoopbackServer server = new LoopbackServer(0)) {
      closed = server.address().toString();
    }
    assertThat(run("", "--profile agw --set max-burst=9s --set frame-bytes=99 --port " + closed, 3))
        .containsOnlyOnce("has no effect")
        .contains("'max-burst' has no effect when the profile's mode is agw");
  }

  @Test
  void aSerialSpeedOnATcpPortPointsToTheSpeedOnTheAir() throws IOException, PortException {
    String closed;
    try (LoopbackServer server = new LoopbackServer(0)) {
      closed = server.address().toString();
    }
    assertThat(run("", "--baud 1200 --port " + closed, 3))
        .contains("--baud has no effect on a TCP port", "'bitrate'");
    assertThat(run("baud = 1200;port = '" + closed + "'", "--config ~/a.toml", 3))
        .contains("'baud' in the settings has no effect on a TCP port");
    assertThat(run("baud = 1200", "--config ~/a.toml --port " + closed, 3))
        .doesNotContain("no effect");
  }
}
