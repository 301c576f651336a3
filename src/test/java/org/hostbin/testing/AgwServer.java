package org.hostbin.testing;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.agw.AgwDecoder;
import org.hostbin.tnc.agw.AgwFrame;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortOpener;

/**
 * An AGWPE server whose clients can call one another. A link carries a window of frames in each
 * turn, and has them acknowledged at once. Like real servers, it discards its queue on a
 * disconnect.
 */
public final class AgwServer implements PortOpener {
  /** What the server answers when asked for the outstanding frames; negative for nothing. */
  public enum Count {
    TRUE(frames -> frames),
    ALWAYS_ZERO(frames -> 0),
    ALWAYS_ONE(frames -> 1),
    ZERO_OR_ONE(frames -> Math.min(1, frames)),
    AT_LEAST_ONE(frames -> Math.max(1, frames)),
    SPLITS_FRAMES(frames -> 2 * frames),
    WITH_AN_EARLIER_LINK(frames -> frames + 40),
    NEVER(frames -> -1);

    @SuppressWarnings("ImmutableEnumChecker")
    private final IntUnaryOperator answer;

    Count(IntUnaryOperator answer) {
      this.answer = answer;
    }
  }

  /** Everything that clients have sent. */
  public final List<AgwFrame> requests = new ArrayList<>();

  /** The kinds of request that have no effect and get no answer. */
  public String ignored = "";

  /** Whether a client is ignored until it has sent a login. */
  public boolean needsLogin;

  public Count count = Count.TRUE;
  public int window = 7;
  public Duration frameTime = Duration.ofSeconds(2);
  public boolean isRunning = true;

  /** While this is set nothing is delivered or acknowledged. */
  public boolean isPathCut;

  public int longestQueue;

  /** Turns that began with less than a window. */
  public int shortTurns;

  private final Scheduler clock;
  private final List<Client> clients = new ArrayList<>();
  private final Map<String, Client> registered = new HashMap<>();

  /** By sender and receiver; a link has one each way. */
  private final Map<List<String>, Direction> directions = new HashMap<>();

  public AgwServer(Scheduler clock) {
    this.clock = clock;
  }

  public Port newPort() {
    MemoryPort port = new MemoryPort("tcp://test:8000", clock);
    Client client = new Client(port.farEnd());
    port.farEnd().start(client);
    clients.add(client);
    return port;
  }

  @Override
  public void open(Consumer<Port> opened, Consumer<String> failed) {
    clock.execute(isRunning ? () -> opened.accept(newPort()) : () -> failed.accept("refused"));
  }

  /** Ends the program, with all its links. Set {@link #isRunning} to start it again. */
  public void stop() {
    isRunning = false;
    clients.forEach(client -> client.port.close());
    clients.clear();
    registered.clear();
    directions.clear();
  }

  /** Writes to the client that connected first. */
  public void write(Bytes bytes) {
    clients.get(0).port.write(bytes);
  }

  /** A report about a link, to the client that has registered {@code to}. */
  public void report(int radioPort, char kind, String from, String to, Bytes data) {
    Client client = registered.get(to);
    if (client != null) {
      client.port.write(new AgwFrame(radioPort, kind, 0xf0, from, to, data).encode());
    }
  }

  /** Has every client that wants copies hear this frame. */
  public void hear(int radioPort, Frame frame) {
    AgwFrame copy = new AgwFrame(radioPort, 'K', 0, "", "", Bytes.of(0).concat(frame.encode()));
    clients.stream().filter(one -> one.wantsRaw).forEach(one -> one.port.write(copy.encode()));
  }

  public List<AgwFrame> requests(char kind) {
    return requests.stream().filter(request -> request.kind() == kind).toList();
  }

  private void call(int radioPort, String from, String to) {
    if (!registered.containsKey(to)) {
      report(radioPort, 'd', to, from, Content.text("*** DISCONNECTED RETRYOUT With " + to));
      return;
    }
    directions.put(List.of(from, to), new Direction(radioPort, from, to));
    directions.put(List.of(to, from), new Direction(radioPort, to, from));
    report(radioPort, 'C', from, to, Content.text("*** CONNECTED To Station " + from + "\r\0"));
    report(radioPort, 'C', to, from, Content.text("*** CONNECTED With Station " + to + "\r\0"));
  }

  private void disconnect(int radioPort, String from, String to) {
    directions.remove(List.of(from, to));
    if (directions.remove(List.of(to, from)) != null) {
      report(radioPort, 'd', from, to, Content.text("*** DISCONNECTED From Station " + from));
    }
    report(radioPort, 'd', to, from, Content.text("*** DISCONNECTED From Station " + to));
  }

  private final class Direction {
    final Deque<Bytes> queue = new ArrayDeque<>();
    final int radioPort;
    final String from;
    final String to;
    boolean isBusy;

    Direction(int radioPort, String from, String to) {
      this.radioPort = radioPort;
      this.from = from;
      this.to = to;
    }

    void add(Bytes frame) {
      queue.add(frame);
      longestQueue = Math.max(longestQueue, queue.size());
      if (!isBusy) {
        isBusy = true;
        clock.schedule(Duration.ofMillis(300), this::beginTurn);
      }
    }

    void beginTurn() {
      int frames = Math.min(window, queue.size());
      isBusy = frames > 0 && directions.get(List.of(from, to)) == this;
      if (isBusy) {
        shortTurns += frames < window ? 1 : 0;
        clock.schedule(frameTime.multipliedBy(frames), () -> endTurn(frames));
      }
    }

    void endTurn(int frames) {
      for (int i = 0; i < frames && !isPathCut && directions.get(List.of(from, to)) == this; i++) {
        report(radioPort, 'D', from, to, queue.remove());
      }
      beginTurn();
    }
  }

  private final class Client implements Port.Receiver {
    final AgwDecoder decoder = new AgwDecoder();
    final Port port;
    boolean wantsRaw;
    boolean isLoggedIn;

    Client(Port port) {
      this.port = port;
    }

    @Override
    public void received(Bytes bytes) {
      for (AgwFrame request : decoder.accept(bytes)) {
        requests.add(request);
        isLoggedIn |= request.kind() == 'P';
        if (ignored.indexOf(request.kind()) < 0 && (isLoggedIn || !needsLogin)) {
          handle(request, request.from(), request.to());
        }
      }
    }

    private void handle(AgwFrame request, String from, String to) {
      Optional<Direction> out = Optional.ofNullable(directions.get(List.of(from, to)));
      switch (request.kind()) {
        case 'R' -> answer(request, Bytes.ofHex("d5 07 00 00 7f 00 00 00"));
        case 'G' -> answer(request, Content.text("2;Port1 left;Port2 right;\0"));
        case 'X' -> answer(request, Bytes.of(registered.putIfAbsent(from, this) == null ? 1 : 0));
        case 'k' -> wantsRaw = !wantsRaw;
        case 'C', 'v' ->
            clock.schedule(Duration.ofSeconds(2), () -> call(request.radioPort(), from, to));
        case 'D' -> out.ifPresent(one -> one.add(request.data()));
        case 'd' -> disconnect(request.radioPort(), from, to);
        case 'Y' -> {
          int frames = count.answer.applyAsInt(out.map(one -> one.queue.size()).orElse(0));
          if (frames >= 0) {
            answer(request, Bytes.of(frames, frames >> 8, 0, 0));
          }
        }
        default -> {}
      }
    }

    private void answer(AgwFrame to, Bytes data) {
      port.write(new AgwFrame(to.radioPort(), to.kind(), 0, to.from(), to.to(), data).encode());
    }

    @Override
    public void lost(String reason, boolean orderly) {
      registered.values().remove(this);
      clients.remove(this);
    }
  }
}
