package org.hostbin.tnc.port;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import org.hostbin.base.IoErrors;

/** A TCP connection as a port's device. */
final class TcpDevice implements Device {
  private static final int CONNECT_TIMEOUT_MS = 10_000;
  private static final int READ_TIMEOUT_MS = 1000;

  /**
   * Small, so that bytes reported as written are close to being delivered. With no TNC, "written"
   * stands in for "acknowledged".
   */
  private static final int SEND_BUFFER_BYTES = 16 * 1024;

  private final Socket socket;

  TcpDevice(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    socket.setKeepAlive(true);
    socket.setSoTimeout(READ_TIMEOUT_MS);
    socket.setSendBufferSize(SEND_BUFFER_BYTES);
  }

  static TcpDevice connect(PortAddress.Tcp address) throws PortException {
    Socket socket = new Socket();
    try {
      socket.connect(new InetSocketAddress(address.host(), address.port()), CONNECT_TIMEOUT_MS);
      return new TcpDevice(socket);
    } catch (IOException failure) {
      closeQuietly(socket);
      String advice =
          failure instanceof UnknownHostException
              ? "the host name is not known. Check its spelling."
              : IoErrors.reason(failure) + ". Check that the TNC or server is listening there.";
      throw new PortException("cannot connect to " + address + ": " + advice, failure);
    }
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    try {
      return socket.getInputStream().read(buffer);
    } catch (SocketTimeoutException nothingYet) {
      return 0;
    }
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  @Override
  public void close() {
    closeQuietly(socket);
  }

  static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException alreadyBroken) {
      // The socket is released either way, and there is nothing left to save.
    }
  }
}
