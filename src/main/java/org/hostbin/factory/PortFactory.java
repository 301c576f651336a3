package org.hostbin.factory;

import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.base.Secrets;
import org.hostbin.settings.Profile;
import org.hostbin.tnc.agw.AgwSettings;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.Ports;
import org.hostbin.tnc.port.TracingPort;

/**
 * Opens the real port of a TNC, a KISS modem or a cable.
 *
 * @param kiss present if the device is a KISS modem
 * @param agw present if it is an AGWPE server
 * @param isTelnet whether it is the telnet port of a BBS or node, and no TNC
 * @param trace is given a line for everything that crosses the port
 */
public record PortFactory(
    PortAddress address,
    Optional<KissSettings> kiss,
    Optional<AgwSettings> agw,
    boolean isTelnet,
    Optional<Consumer<String>> trace) {

  /** The same port, with a trace that leaves out the secrets. */
  public PortFactory hiding(Secrets secrets) {
    return new PortFactory(
        address,
        kiss,
        agw,
        isTelnet,
        trace.map(lines -> line -> lines.accept(secrets.hideIn(line))));
  }

  /** The same port, as that of the kind of device which {@code profile} describes. */
  PortFactory with(Profile profile) {
    return new PortFactory(address, profile.kiss(), profile.agw(), isTelnet, trace);
  }

  public Port openPort(Scheduler owner) throws PortException {
    Port port = Ports.open(address, owner);
    return trace.isPresent() ? new TracingPort(port, trace.get()) : port;
  }

  /** Opens the port on a thread of its own, since that may block, and reports to {@code owner}. */
  void reopen(Scheduler owner, Consumer<Port> opened, Consumer<String> failed) {
    Runnable open =
        () -> {
          try {
            Port port = openPort(owner);
            owner.execute(() -> opened.accept(port));
          } catch (PortException failure) {
            owner.execute(() -> failed.accept(String.valueOf(failure.getMessage())));
          }
        };
    Thread opener = new Thread(open, "port-opener");
    opener.setDaemon(true);
    opener.start();
  }
}
