package org.hostbin.faults;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.hostbin.base.Alarm;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.builtin.TncModel;

/**
 * A node between two stations. It acknowledges each hop itself, cuts the data into frames of its
 * own, and may send a message of its own when it loses one side. One that talks waits for a connect
 * command, takes its time, and may fail.
 */
final class Node {
  static final String CALL = "N0NODE";

  private static final List<String> LINK_LOST_MESSAGES =
      List.of(
          "\r*** reconnected to N0NODE\r",
          "N0NODE} Returned to node\r",
          "*** link failure with N0CALL\r");

  private final Air air;
  private final TestStation station;
  private final Callsign destination;
  private final SplittableRandom random;
  private final boolean talks;
  private final List<Hop> hops = new ArrayList<>();

  Node(Air air, Callsign destination, boolean talks, SplittableRandom random) {
    this.talks = talks;
    this.air = air;
    this.destination = destination;
    this.random = random;
    station = air.station(CALL, new TncModel(4, 8192, true, false, false));
    station.profile = Machine.Device.BUILT_IN.profile;
    station.attach();
    answer();
  }

  private void answer() {
    station.cable.requests.clear();
    if (!station.callers.isEmpty()) {
      WatchedLink in = (WatchedLink) station.callers.remove();
      hops.clear();
      if (talks) {
        awaitCommand(in);
      } else {
        join(in, station.call(destination.toString()));
      }
    }
    air.clock.schedule(Duration.ofSeconds(1), this::answer);
  }

  private void join(WatchedLink in, WatchedLink out) {
    hops.clear();
    hops.addAll(List.of(new Hop(in, out), new Hop(out, in)));
  }

  private void awaitCommand(WatchedLink in) {
    LineBuffer lines = new LineBuffer();
    if (random.nextBoolean()) {
      in.send(Content.text("Connected to N0NODE. Type ? for help.\r"));
    }
    in.listen(
        event -> {
          if (event instanceof LinkEvent.Received received) {
            lines
                .add(received.frame())
                .forEach(
                    line ->
                        air.clock.schedule(
                            Duration.ofSeconds(random.nextInt(40)), () -> obey(in, line.latin1())));
          } else if (event instanceof LinkEvent.Disturbed) {
            in.drop();
          }
        });
  }

  private void obey(WatchedLink in, String command) {
    if (!command.equals("C " + destination)) {
      in.send(Content.text("N0NODE} Invalid command - Enter ? for command list\r"));
    } else if (random.nextInt(4) == 0) {
      in.send(Content.text("N0NODE} Busy from " + destination + "\r"));
    } else {
      WatchedLink out = station.call(destination.toString());
      out.listen(
          event -> {
            if (event instanceof LinkEvent.Connected) {
              // Otherwise the connect command is passed on, as a line that nobody expects.
              if (random.nextBoolean()) {
                in.events.removeIf(LinkEvent.Received.class::isInstance);
              }
              join(in, out);
              hops.get(1).pass(Content.text("N0NODE} Connected to " + destination + "\r"));
            } else if (event instanceof LinkEvent.Ended) {
              in.send(Content.text("N0NODE} Failure with " + destination + "\r"));
            }
          });
    }
  }

  /** Inserts text into the data of one direction, as a sysop's broadcast would. */
  void injectText() {
    if (!hops.isEmpty()) {
      hops.get(random.nextInt(2)).pass(Content.text("*** Message from SYSOP: QRT soon\r"));
    }
  }

  private final class Hop {
    private final WatchedLink to;
    private final Alarm flushTimer = new Alarm(air.clock);
    private final int frameBytes = List.of(61, 128, 236, 256).get(random.nextInt(4));
    private Bytes waiting = Bytes.EMPTY;

    Hop(WatchedLink from, WatchedLink to) {
      this.to = to;
      from.listen(
          event -> {
            if (event instanceof LinkEvent.Received received) {
              pass(received.frame());
            } else if (event instanceof LinkEvent.Disturbed) {
              from.drop();
            } else if (event instanceof LinkEvent.Ended) {
              pass(
                  Content.text(
                      random.nextBoolean() ? LINK_LOST_MESSAGES.get(random.nextInt(3)) : ""));
              air.clock.schedule(Duration.ofSeconds(random.nextInt(3, 30)), to::close);
            }
          });
    }

    void pass(Bytes bytes) {
      waiting = waiting.concat(bytes);
      if (!flushTimer.isSet()) {
        flushTimer.set(Duration.ofMillis(random.nextInt(2000)), this::flush);
      }
    }

    private void flush() {
      waiting.split(frameBytes).forEach(to::send);
      waiting = Bytes.EMPTY;
    }
  }
}
