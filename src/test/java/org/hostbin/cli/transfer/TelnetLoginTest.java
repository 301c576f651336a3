package org.hostbin.cli.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.hostbin.cli.Cli;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command against a telnet server of the test's own, which echoes even the password. */
class TelnetLoginTest {
  private static final String PASSWORD = "Xq7Zw9Kp";

  @TempDir Path home;

  @ParameterizedTest
  @ValueSource(strings = {"--verbose", "--json"})
  void thePasswordIsSentAndShownNowhere(String flag) throws Exception {
    Path settings =
        Files.writeString(
            home.resolve("config.toml"), "[stations.N0BBS]\npassword = '" + PASSWORD + "'");
    Path trace = home.resolve("trace");
    Cli cli = new Cli(home);
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      CompletableFuture<Integer> status =
          cli.start(
              "ls N0BBS --mycall N0CALL-1 --profile telnet --port tcp://127.0.0.1:%d --config %s --trace %s %s"
                  .formatted(server.getLocalPort(), settings, trace, flag));
      try (Socket socket = server.accept()) {
        BufferedReader lines =
            new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
        PrintStream out = new PrintStream(socket.getOutputStream(), true, ISO_8859_1);
        out.print("user:");
        assertThat(lines.readLine()).isEqualTo("N0CALL");
        out.print("password:");
        assertThat(lines.readLine()).isEqualTo(PASSWORD);
        out.print(PASSWORD + "\r\n[BPQ-6.0.25.23-IHJM$]\r\nde N0BBS>\r\n");
        assertThat(lines.readLine()).isEqualTo("FILES");
        out.print("a\u001bc 12\r\nde N0BBS>\r\n");
        assertThat(lines.readLine()).isNull();
      }
      assertThat(status.join()).isZero();
    }
    assertThat(cli.out.toString()).contains("ac 12");
    assertThat(cli.out + "" + cli.err).doesNotContain(PASSWORD, "\u001b");
    assertThat(Files.readString(trace)).contains("**").doesNotContain(Content.text(PASSWORD).hex());
  }
}
