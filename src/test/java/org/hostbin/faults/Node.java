package org.hostbin.faults;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.hostbin.base.Alarm;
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
 * own, and may send a message of its own when it loses one side.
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
  private final List<Hop> hops = new ArrayList<>();

  Node(Air air, Callsign destination, SplittableRandom random) {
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
      WatchedLink out = station.call(destination.toString());
      hops.clear();
      hops.addAll(List.of(new Hop(in, out), new Hop(out, in)));
    }
    air.clock.schedule(Duration.ofSeconds(1), this::answer);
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
