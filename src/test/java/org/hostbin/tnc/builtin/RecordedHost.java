package org.hostbin.tnc.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Recording;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.port.Port;

/** Plays the host's side of a recording to a built-in TNC, and compares every answer. */
final class RecordedHost {
  private static final Duration STEP = Duration.ofMillis(10);

  final TestStation station;
  private final Air air;
  private final Deque<Recording.Line> lines = new ArrayDeque<>();
  private Bytes heard = Bytes.EMPTY;
  private int played;

  RecordedHost(Air air, String call, TncModel model) {
    this.air = air;
    station = air.station(call, model);
    station.cable.start(
        new Port.Receiver() {
          @Override
          public void received(Bytes bytes) {
            heard = heard.concat(bytes);
          }

          @Override
          public void lost(String reason, boolean orderly) {}
        });
  }

  void load(String name) {
    lines.addAll(Recording.read("hostmode/" + name));
  }

  /** Brings the TNC to where most recordings begin. */
  void enterHostMode() {
    exchange(Content.text("\033I " + station.call + "\r\033JHOST1\r"));
  }

  Bytes exchange(Bytes request) {
    heard = Bytes.EMPTY;
    station.cable.write(request);
    air.clock.advance(Duration.ZERO);
    Bytes answer = heard;
    heard = Bytes.EMPTY;
    return answer;
  }

  Bytes command(int channel, String text) {
    return exchange(Request.command(channel, text).encode());
  }

  boolean isFinished() {
    return lines.isEmpty();
  }

  /** Plays one request, or awaits one thing that the TNC says unasked. */
  void playNext() {
    Recording.Line line = lines.remove();
    String what = station.call + ", exchange " + ++played + ": " + line.bytes();
    if (line.marker().equals("<")) {
      air.clock.runUntil(() -> !heard.isEmpty(), Duration.ofMinutes(1));
      assertThat(heard).as(what).isEqualTo(line.bytes());
      return;
    }
    boolean answered = !lines.isEmpty() && lines.peek().marker().equals("<");
    Bytes expected = answered ? lines.remove().bytes() : Bytes.EMPTY;
    Bytes actual = exchange(line.bytes());
    // The recordings do not show pauses, so a query that consumed nothing is repeated until it
    // fits.
    for (int tries = 0;
        tries < 12_000 && !same(actual, expected) && mayRepeat(line.bytes(), actual);
        tries++) {
      air.clock.advance(STEP);
      actual = exchange(line.bytes());
    }
    assertThat(masked(actual)).as(what).isEqualTo(masked(expected));
  }

  /** Passes over an exchange whose answer depends on something that was not recorded. */
  void skip() {
    lines.remove();
    lines.remove();
    played++;
  }

  /** The real firmware died before this request. */
  void playRequestThatCrashedFirmware() {
    assertThat(exchange(lines.remove().bytes())).isEqualTo(Bytes.of(1, 0));
  }

  private static boolean mayRepeat(Bytes request, Bytes answer) {
    String command = request.drop(3).latin1();
    return command.matches("L|@B")
        || (command.matches("G[01]?") && (request.at(0) == 255 || answer.size() == 2));
  }

  private static boolean same(Bytes actual, Bytes expected) {
    return masked(actual).equals(masked(expected));
  }

  /** The version is our own, and the clock runs from when the TNC was made. */
  private static String masked(Bytes answer) {
    return answer
        .toString()
        .replaceFirst("TF2\\.7b.*1995/96|hostbin built-in TNC", "VERSION")
        .replaceAll("00:\\d\\d:\\d\\d", "TIME");
  }
}
