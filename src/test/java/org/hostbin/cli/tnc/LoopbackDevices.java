package org.hostbin.cli.tnc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.hostbin.base.RealScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.testing.AgwServer;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.kiss.KissFrame;
import org.hostbin.tnc.port.LoopbackServer;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Simulated devices, each on a free TCP port of the loopback interface. */
final class LoopbackDevices implements AfterEachCallback {
  private final RealScheduler thread = new RealScheduler("devices", 1, Throwable::printStackTrace);
  private final List<LoopbackServer> servers = new ArrayList<>();

  private String serve(Consumer<Port> onClient) throws PortException {
    LoopbackServer server = new LoopbackServer(0);
    servers.add(server);
    server.accept(thread, onClient);
    return server.address().toString();
  }

  String hostModeTnc() throws PortException {
    SimulatedChannel channel = new SimulatedChannel(thread, 1200, 0, 1);
    return serve(new BuiltInTnc(TncModel.STANDARD, channel.newRadio(), thread)::plugIn);
  }

  String agwpeServer() throws PortException {
    return serve(
        client -> {
          Port server = new AgwServer(thread).newPort();
          forward(server, client::write);
          forward(client, server::write);
        });
  }

  /** It has heard one frame from N0CALL-7. */
  String kissModem() throws PortException {
    ControlField ui = ControlField.unnumbered(FrameType.UI, false);
    Frame beacon = Frame.command(Callsign.parse("N0CALL-7"), Route.parse("CQ"), ui, Bytes.of('x'));
    return serve(
        client -> {
          forward(client, ignored -> {});
          client.write(new KissFrame(0, KissFrame.DATA, beacon.encode()).encode());
        });
  }

  /** It sends {@code text} once, and answers nothing. */
  String saying(String text) throws PortException {
    return serve(
        client -> {
          forward(client, ignored -> {});
          client.write(Bytes.ofLatin1(text));
        });
  }

  /** Nothing listens there. */
  static String closedPort() throws PortException {
    try (LoopbackServer server = new LoopbackServer(0)) {
      return server.address().toString();
    }
  }

  private static void forward(Port from, Consumer<Bytes> to) {
    from.start(
        new Port.Receiver() {
          @Override
          public void received(Bytes bytes) {
            to.accept(bytes);
          }

          @Override
          public void lost(String reason, boolean orderly) {}
        });
  }

  @Override
  public void afterEach(ExtensionContext context) {
    servers.forEach(LoopbackServer::close);
    thread.close();
  }
}
