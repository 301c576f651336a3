package org.hostbin.tnc.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.hostmode.wire.Request;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Replays the recordings of TheFirmware 2.7b against the built-in TNC.
 *
 * <p>The two ends of a run were recorded apart, so each has a script that interleaves them and
 * supplies what its comments describe: {@code a3} plays three exchanges of end A, {@code a} the
 * rest, {@code w5} waits five seconds, and the other words are in {@link #runScriptWord}.
 *
 * <p>Four answers are skipped: a buffer count in the middle of a transmission, the firmware hanging
 * when full, and two counts that depend on seven frames it keeps out of sight when it is busy.
 */
class RecordingsTest {
  private static final TncModel RECORDED = new TncModel(50, 8192, true, false, true);
  private static final TncModel SMALL = new TncModel(50, 800, true, false, true);
  private static final TncModel UNSET_TIMER = new TncModel(50, 8192, true, true, true);

  private final Air air = new Air();
  private RecordedHost a;
  private RecordedHost b;
  private RawTransmitter injector;

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "01-enter-and-leave, a",
    "02-enter-when-already-in-host-mode, host a",
    "03-parameters, a",
    "04-errors, host-b a",
    "14-tnc-busy, host link a2 cut a3 skip a84 skip a3 restore a",
    "24-buffer-exhaustion, host link a3 cut fill a3 crash-request"
  })
  void oneTnc(String name, String script) {
    prepare(name);
    a.load(name);
    play(script);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "05-connect-data-disconnect, host a8 b6 a2 b5 a b",
    "06-digipeaters, host digis b1 a6 w9 b8 a5 w9 b8 a b",
    "07-order-and-selective-polls, host a1 w9 a6 w9 b6 a1 w9 a6 w9 b8 a1 w9 a6 w9 b8 a1 w9 a5 w9 a1 w9 a w9 b",
    "08-busy, host b1 a b",
    "09-link-failure, host a11 b2 cut a10 b2 restore b a",
    "10-link-reset, host link a1 w9 b2 mute-b a2 w9 restore a b",
    "11-link-reset-silent, host link mute-a b2 w3 restore a w9 b",
    "12-frame-reject, host link a1 w9 b1 w9 a2 b2 undefined a5 b4 w9 b2 overlong a b3 other-pid b",
    "13-monitor, host b1 a2 w3 b8 a1 w9 a2 w9 a3 w3 b12 b1 a1 w3 a5 b5 a b",
    "15-receiver-not-polling, host link a2 b1 sixty b1 held-off skip skip-b fetch-sixty a b",
    "16-data-when-not-connected, host a b",
    "17-frame-boundaries, host link a w30 b9 empty b",
    "18-disconnect-waits, host link a7 b1 w9 a1 b1 a b",
    "19-disconnect-twice, host link a7 keyed a4 b3 a7 b cut a",
    "20-resync-lost-byte, host link a5 b2 a2 b2 a b",
    "21-resync-extra-byte, host link a4 b2 a b",
    "22-leave-while-connected, host link a1 b1 w9 a6 b a",
    "23-channel-settings-revert, host a b",
    "25-link-reset-to, host link a2 w9 b2 mute-b a2 stray-ua restore a b",
    "26-called-side-no-retry, host link cut b1 w25 restore b2 a4 b2 b1 a3 b3 cut b2 w3 restore a"
  })
  void twoTncs(String name, String script) {
    prepare(name);
    a.load(name + "-a");
    b.load(name + "-b");
    play(script);
  }

  private void prepare(String name) {
    TncModel model =
        name.matches("(14|15|24).*") ? SMALL : name.startsWith("26") ? UNSET_TIMER : RECORDED;
    a = new RecordedHost(air, "N0CALL-1", model);
    b = new RecordedHost(air, "N0CALL-2", model);
    injector = new RawTransmitter(air.channel);
  }

  private void play(String script) {
    for (String word : script.split(" ")) {
      RecordedHost end = word.startsWith("a") ? a : b;
      if (word.matches("[ab]\\d+")) {
        IntStream.range(0, Integer.parseInt(word.substring(1))).forEach(i -> end.playNext());
      } else if (word.matches("[ab]")) {
        while (!end.isFinished()) {
          end.playNext();
        }
      } else if (word.matches("w\\d+")) {
        air.waitSeconds(Integer.parseInt(word.substring(1)));
      } else {
        runScriptWord(word);
      }
    }
    assertThat(a.isFinished() && b.isFinished())
        .as("both recordings were played to their ends")
        .isTrue();
  }

  private void runScriptWord(String word) {
    switch (word) {
      case "host" -> List.of(a, b).forEach(RecordedHost::enterHostMode);
      case "host-b" -> b.enterHostMode();
      case "link" -> {
        a.command(1, "C N0CALL-2");
        air.waitSeconds(9);
        List.of(a, b).forEach(end -> end.command(1, "G"));
      }
      case "digis" -> placeDigipeaters();
      case "cut" -> air.channel.setCut(true);
      case "mute-a" -> air.channel.setPath(a.station.radio, b.station.radio, false);
      case "mute-b" -> air.channel.setPath(b.station.radio, a.station.radio, false);
      case "restore" -> {
        air.channel.setCut(false);
        air.channel.setPath(a.station.radio, b.station.radio, true);
        air.channel.setPath(b.station.radio, a.station.radio, true);
      }
      case "keyed" -> {
        long frames = air.channel.totals().frames();
        air.runUntil(() -> air.channel.totals().frames() > frames);
      }
      case "skip" -> a.skip();
      case "skip-b" -> b.skip();
      case "undefined" -> injector.command("N0CALL-1", "N0CALL-2", 0xc3);
      case "stray-ua" -> injector.command("N0CALL-2", "N0CALL-1", 0x73);
      case "overlong" -> injectIFrameToB(1, 0xf0, Content.counting(257));
      case "other-pid" -> injectIFrameToB(0, 0xcf, Content.text("abc"));
      case "empty" -> injectIFrameToB(7, 0xf0, Bytes.EMPTY);
      case "sixty" -> write(60);
      case "fill" -> write(72);
      case "fetch-sixty" -> {
        for (int i = 0; i < 60; i++) {
          air.waitSeconds(3);
          assertThat(b.command(1, "G").drop(3)).isEqualTo(Content.random(256, i));
        }
      }
      case "held-off" -> {
        air.waitSeconds(30);
        assertThat(a.command(1, "@S").drop(2).latin1())
            .as("peer busy, perhaps being polled")
            .isIn("8\0", "11\0");
      }
      case "crash-request" -> a.playRequestThatCrashedFirmware();
      default -> throw new AssertionError(word);
    }
  }

  private void write(int frames) {
    for (int i = 0; i < frames; i++) {
      assertThat(a.exchange(Request.data(1, Content.random(256, i)).encode()))
          .isEqualTo(Bytes.of(1, 0));
    }
  }

  private void injectIFrameToB(int ns, int pid, Bytes info) {
    air.waitSeconds(9);
    injector.transmit(
        new Frame(
            a.station.call,
            Route.to(b.station.call),
            0,
            true,
            ControlField.information(ns, 0),
            pid,
            info));
  }

  /** The recording's digipeaters were simulated: each end heard only the last hop. */
  private void placeDigipeaters() {
    runScriptWord("mute-a");
    runScriptWord("mute-b");
    RawTransmitter towardsA = new RawTransmitter(air.channel);
    air.channel.setPath(towardsA.radio, b.station.radio, false);
    air.channel.setPath(injector.radio, a.station.radio, false);
    Map.of(a, injector, b, towardsA)
        .forEach(
            (from, relay) ->
                relay.onHeard =
                    frame -> {
                      if (frame.source().equals(from.station.call) && frame.repeated() == 0) {
                        Frame once = frame.repeatedOnce();
                        relay.transmit(
                            once.nextDigipeater().isEmpty() ? once : once.repeatedOnce());
                      }
                    });
  }
}
