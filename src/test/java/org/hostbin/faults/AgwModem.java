package org.hostbin.faults;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.testing.Content;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.agw.AgwDecoder;
import org.hostbin.tnc.agw.AgwFrame;
import org.hostbin.tnc.builtin.Radio;
import org.hostbin.tnc.kiss.KissTnc;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.PortOpener;

/**
 * A modem program on the simulated channel, with an AGWPE port for one client. Its links are run by
 * hostbin's own AX.25 layer, so they meet the channel's losses, cuts and resets.
 */
final class AgwModem implements PortOpener {
  private final Scheduler clock;
  private final String mycall;
  private final KissTnc linkLayer;
  private final Map<String, ServedLink> links = new HashMap<>();
  private Client client;
  private Duration runsAgainAt = Duration.ZERO;

  AgwModem(Radio radio, Scheduler clock, Callsign mycall) {
    this.clock = clock;
    this.mycall = mycall.toString();
    KissModem modem = new KissModem(radio, clock);
    KissTnc.Setup setup =
        new KissTnc.Setup(
            TestStation.load("kiss").kiss().orElseThrow(),
            Machine.Device.KISS.profile,
            mycall,
            peer -> Ax25Version.V2_0);
    linkLayer = KissTnc.attach(modem.newPort(), modem, setup, clock, clock, new Callers());
  }

  Port newPort() throws PortException {
    if (clock.now().compareTo(runsAgainAt) < 0) {
      throw new PortException("refused");
    }
    dropClient();
    MemoryPort port = new MemoryPort("tcp://test:8000", clock);
    client = new Client(port.farEnd());
    port.farEnd().start(client);
    return port;
  }

  @Override
  public void open(Consumer<Port> opened, Consumer<String> failed) {
    try {
      opened.accept(newPort());
    } catch (PortException refused) {
      failed.accept(refused.getMessage());
    }
  }

  /** The program ends with all its links, and takes no client for a while. */
  void stopFor(Duration time) {
    runsAgainAt = clock.now().plus(time);
    dropClient();
  }

  private void dropClient() {
    if (client != null) {
      client.port.close();
      client = null;
    }
    List.copyOf(links.values()).forEach(served -> served.link.drop());
    links.clear();
  }

  private void serve(Link link, String connectedText) {
    ServedLink served = new ServedLink(link, connectedText);
    links.put(served.peer, served);
    link.listen(served::report);
  }

  private final class ServedLink {
    final Link link;
    final String peer;
    final String connectedText;

    /** For each frame that is not acknowledged, the link's total of bytes at its end. */
    final Deque<Long> outstanding = new ArrayDeque<>();

    long sentBytes;

    ServedLink(Link link, String connectedText) {
      this.link = link;
      this.connectedText = connectedText;
      peer = link.route().orElseThrow().destination().toString();
    }

    void send(Bytes frame) {
      sentBytes += frame.size();
      outstanding.add(sentBytes);
      link.send(frame);
    }

    void report(LinkEvent event) {
      if (links.get(peer) != this) {
        return;
      }
      if (event instanceof LinkEvent.Connected || event instanceof LinkEvent.Disturbed) {
        write('C', Content.text(connectedText + peer));
      } else if (event instanceof LinkEvent.Received received) {
        write('D', received.frame());
      } else if (event instanceof LinkEvent.Acknowledged acknowledged) {
        outstanding.removeIf(end -> end <= acknowledged.totalBytes());
      } else if (event instanceof LinkEvent.Ended ended) {
        links.remove(peer);
        String how = ended.cause() == LinkEvent.Cause.FAILED ? "RETRYOUT With " : "From Station ";
        write('d', Content.text("*** DISCONNECTED " + how + peer));
      }
    }

    private void write(char kind, Bytes data) {
      client.port.write(new AgwFrame(0, kind, 0xf0, peer, mycall, data).encode());
    }
  }

  private final class Client implements Port.Receiver {
    final AgwDecoder decoder = new AgwDecoder();
    final Port port;
    boolean isRegistered;

    Client(Port port) {
      this.port = port;
    }

    @Override
    public void received(Bytes bytes) {
      if (client == this) {
        decoder.accept(bytes).forEach(this::handle);
      }
    }

    private void handle(AgwFrame request) {
      Optional<ServedLink> served = Optional.ofNullable(links.get(request.to()));
      switch (request.kind()) {
        case 'R' -> answer(request, Bytes.ofHex("d5 07 00 00 7f 00 00 00"));
        case 'G' -> answer(request, Content.text("1;Port1 radio;\0"));
        case 'X' -> {
          isRegistered = true;
          answer(request, Bytes.of(1));
        }
        case 'C' -> serve(linkLayer.call(Route.parse(request.to())), "*** CONNECTED With Station ");
        case 'D' -> served.ifPresent(one -> one.send(request.data()));
        case 'd' -> served.ifPresent(one -> one.link.drop());
        case 'Y' -> {
          int frames = served.map(one -> one.outstanding.size()).orElse(0);
          answer(request, Bytes.of(frames, frames >> 8, 0, 0));
        }
        default -> {}
      }
    }

    private void answer(AgwFrame to, Bytes data) {
      port.write(new AgwFrame(0, to.kind(), 0, to.from(), to.to(), data).encode());
    }

    @Override
    public void lost(String reason, boolean orderly) {
      if (client == this) {
        dropClient();
      }
    }
  }

  private final class Callers implements TncListener {
    @Override
    public void ready(TncInfo info) {}

    @Override
    public void incoming(Link link) {
      if (client != null && client.isRegistered) {
        serve(link, "*** CONNECTED To Station ");
      } else {
        link.drop();
      }
    }

    @Override
    public void notice(String message) {}

    @Override
    public void failed(String message) {
      throw new AssertionError(message);
    }
  }
}
