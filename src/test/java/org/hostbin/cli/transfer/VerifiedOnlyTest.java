package org.hostbin.cli.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.hostbin.cli.Cli;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifiedOnlyTest {
  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "--json, BIN-RX OK, 0, '\"outcome\":\"unverified\"'",
    "--verified-only, BIN-RX OK, 1, the receiver did not confirm nine.",
    "--verified-only, BIN-RX OK #48879, 0, confirmed the checksum"
  })
  void theFlagDecidesWhetherAnUnconfirmedFileIsASuccess(
      String flag, String verdict, int status, String words) throws IOException {
    Files.writeString(home.resolve("nine"), "123456789");
    Cli cli = new Cli(home);
    try (ServerSocket peer = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      CompletableFuture<Integer> sending =
          cli.start(
              "send ~/nine "
                  + flag
                  + " --profile direct --port tcp://127.0.0.1:"
                  + peer.getLocalPort());
      try (Socket link = peer.accept()) {
        readThrough(link.getInputStream(), "#nine\r");
        link.getOutputStream().write("#OK#\r".getBytes(ISO_8859_1));
        readThrough(link.getInputStream(), "123456789");
        link.getOutputStream().write((verdict + "\r").getBytes(ISO_8859_1));
        link.getInputStream().readAllBytes();
      }
      assertThat(sending.join()).isEqualTo(status);
    }
    assertThat(cli.out.toString() + cli.err).contains(words);
  }

  private static void readThrough(InputStream in, String end) throws IOException {
    StringBuilder text = new StringBuilder();
    while (!text.toString().endsWith(end)) {
      int next = in.read();
      assertThat(next).as("the byte after %s", text).isNotNegative();
      text.append((char) next);
    }
  }
}
