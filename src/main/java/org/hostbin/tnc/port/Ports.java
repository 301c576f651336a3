package org.hostbin.tnc.port;

import java.util.List;
import java.util.concurrent.Executor;

/** Opens and lists the ports of this computer. */
public final class Ports {
  /** A serial port that the system knows. */
  public record Listed(String device, String description) {}

  private Ports() {}

  /** Opens a port whose callbacks run on {@code owner}. May block for some seconds. */
  public static Port open(PortAddress address, Executor owner) throws PortException {
    Device device =
        address instanceof PortAddress.Tcp tcp
            ? TcpDevice.connect(tcp)
            : SerialDevice.open((PortAddress.Serial) address);
    return new ThreadedPort(address.toString(), device, owner);
  }

  /**
   * Makes the serial library unpack its native code into a private folder. That changes two system
   * properties for a moment, so it is for a program to ask for, before it opens a port.
   */
  public static void keepNativeCodePrivate() {
    SerialDevice.keepNativeCodePrivate();
  }

  /** Opens none of them: opening raises DTR and RTS, which can key a radio. */
  public static List<Listed> list() throws PortException {
    return SerialDevice.list();
  }
}
