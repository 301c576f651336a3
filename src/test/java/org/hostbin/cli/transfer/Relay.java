package org.hostbin.cli.transfer;

import static org.assertj.core.api.Assertions.assertThatCode;

import com.google.common.io.ByteStreams;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.hostbin.cli.Cli;
import org.hostbin.testing.Await;

/** Runs {@code send} and {@code receive} on a direct link, and joins them on loopback. */
final class Relay {
  Cli sender;
  Cli receiver;
  String sendersInput = "";
  Callable<?> onceConnected = () -> null;
  private final Path home;

  Relay(Path home) {
    this.home = home;
  }

  /** Returns both exit statuses. The link is cut after {@code cutAfter} bytes from the sender. */
  List<Integer> transfer(String send, String receive, int cutAfter) throws IOException {
    sender = new Cli(home);
    sender.input = sendersInput;
    receiver = new Cli(home);
    try (ServerSocket relay = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      // A command that fails before it connects would otherwise hang the test.
      relay.setSoTimeout((int) Await.LIMIT.toMillis());
      String link = " --profile direct --retries 0 --port tcp://127.0.0.1:" + relay.getLocalPort();
      CompletableFuture<Integer> receiving =
          receiver.start(("receive --dir ~/in " + receive).strip() + link);
      try (Socket to = relay.accept()) {
        CompletableFuture<Integer> sending = sender.start("send " + send + link);
        try (Socket from = relay.accept()) {
          assertThatCode(onceConnected::call).doesNotThrowAnyException();
          from.setTcpNoDelay(true);
          to.setTcpNoDelay(true);
          new Thread(() -> pump(to, from, Integer.MAX_VALUE)).start();
          pump(from, to, cutAfter);
          // A reset, since an orderly close would tell the sender that all it wrote was read.
          from.setSoLinger(true, 0);
        }
        to.shutdownOutput();
        return List.of(sending.join(), receiving.join());
      }
    }
  }

  private static void pump(Socket from, Socket to, int limit) {
    try {
      ByteStreams.limit(from.getInputStream(), limit).transferTo(to.getOutputStream());
    } catch (IOException closed) {
      // The other direction has ended the link.
    }
  }
}
