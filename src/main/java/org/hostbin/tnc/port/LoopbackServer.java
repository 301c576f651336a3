package org.hostbin.tnc.port;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.hostbin.base.IoErrors;

/** Listens on a TCP port of this computer only, and hands each client over as a port. */
public final class LoopbackServer implements AutoCloseable {
  private final ServerSocket server;

  /** Binds {@code tcpPort}, or any free one for 0. */
  public LoopbackServer(int tcpPort) throws PortException {
    try {
      server = new ServerSocket(tcpPort, 0, InetAddress.getLoopbackAddress());
    } catch (IOException failure) {
      throw new PortException(
          "cannot listen on port %d: %s. Choose another."
              .formatted(tcpPort, IoErrors.reason(failure)),
          failure);
    }
  }

  public PortAddress address() {
    return new PortAddress.Tcp(server.getInetAddress().getHostAddress(), server.getLocalPort());
  }

  /**
   * Accepts clients until closed. {@code onClient} and the ports' callbacks run on {@code owner}.
   */
  public void accept(Executor owner, Consumer<Port> onClient) {
    Thread acceptor = new Thread(() -> acceptUntilClosed(owner, onClient), "port-acceptor");
    acceptor.setDaemon(true);
    acceptor.start();
  }

  private void acceptUntilClosed(Executor owner, Consumer<Port> onClient) {
    while (!server.isClosed()) {
      try {
        Port port = new ThreadedPort(address().toString(), new TcpDevice(server.accept()), owner);
        owner.execute(() -> onClient.accept(port));
      } catch (IOException failure) {
        // Either the server was closed, or one client left before it could be served.
      }
    }
  }

  @Override
  public void close() {
    TcpDevice.closeQuietly(server);
  }
}
