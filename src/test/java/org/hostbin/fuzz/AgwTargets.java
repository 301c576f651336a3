package org.hostbin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.testing.AgwServer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.agw.AgwDecoder;
import org.hostbin.tnc.agw.AgwFrame;
import org.hostbin.tnc.agw.AgwProbe;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;

/** What comes from an AGWPE server. */
final class AgwTargets {
  /** The kinds of report, chosen by a step's kind. A step beyond these is bytes as they are. */
  private static final String KINDS = "CDdYKXRG";

  private static final int SENT_BYTES = 20_000;
  private static final Bytes SENT = Content.counting(SENT_BYTES);

  private AgwTargets() {}

  static List<Target> all() {
    return List.of(
        new Target("agw-decoder", AgwTargets::decoder, AgwTargets::decoderSeeds),
        new Target("agw-driver", AgwTargets::driver, AgwTargets::driverSeeds).upTo(512));
  }

  private static void decoder(Bytes input) {
    AgwDecoder whole = new AgwDecoder();
    List<AgwFrame> frames = whole.accept(input);
    AgwDecoder inPieces = new AgwDecoder();
    assertThat(input.split(7).stream().flatMap(piece -> inPieces.accept(piece).stream()).toList())
        .isEqualTo(frames);
    assertThat(inPieces.isBroken()).isEqualTo(whole.isBroken());
    for (AgwFrame frame : frames) {
      assertThat(new AgwDecoder().accept(frame.encode())).containsExactly(frame);
    }
    new AgwProbe()
        .accept(input)
        .ifPresent(server -> assertThat(server.toString()).doesNotContain("\033", "\r", "\n"));
  }

  private static List<Bytes> decoderSeeds() {
    Bytes version = new AgwFrame(0, 'R', 0, "", "", Content.counting(8)).encode();
    Bytes ports = new AgwFrame(0, 'G', 0, "", "", Content.text("1;Port1 radio;\0")).encode();
    Bytes data = new AgwFrame(1, 'D', 0xf0, "N0CALL-2", "N0CALL-1", Content.counting(40)).encode();
    return List.of(version.concat(ports), data.concat(data));
  }

  /** A link that is sending, and a step for each report about it. */
  private static void driver(Bytes input) {
    Air air = new Air();
    AgwServer server = new AgwServer(air.clock);
    server.ignored = "CDdY";
    TestStation site = air.station("N0CALL-1").useAgw(server).attach();
    WatchedLink link = site.call("N0CALL-2");
    air.waitSeconds(1);
    link.stream(SENT);
    for (Script.Step step : Script.steps(input)) {
      if (step.kind() < KINDS.length()) {
        server.report(0, KINDS.charAt(step.kind()), "N0CALL-2", "N0CALL-1", step.bytes());
      } else if (step.isFrame() && site.notices.isEmpty()) {
        server.write(step.bytes());
      }
      air.clock.advance(Duration.ofMillis(step.isFrame() ? 50 : 4000));
    }
    site.driver.leave(Duration.ofSeconds(5), () -> {});
    air.waitSeconds(6);
    assertThat(link.all(LinkEvent.Ended.class)).hasSize(1);
    assertThat(link.hasEnded()).isTrue();
    assertThat(link.all(LinkEvent.Acknowledged.class))
        .extracting(LinkEvent.Acknowledged::totalBytes)
        .isSorted()
        .allMatch(total -> total <= SENT_BYTES);
  }

  private static List<Bytes> driverSeeds() {
    Frame call =
        Frame.command(
            Callsign.parse("N0CALL-2"),
            Route.parse("N0CALL-1"),
            ControlField.unnumbered(FrameType.SABM, true),
            Bytes.EMPTY);
    Bytes connected = step('C', Content.text("*** CONNECTED With Station N0CALL-2\r\0"));
    return List.of(
        connected
            .concat(step('Y', Bytes.of(32, 0, 0, 0)))
            .concat(step('D', Content.text("text")))
            .concat(step('Y', Bytes.of(3, 0, 0, 0)))
            .concat(step('K', Bytes.of(0).concat(call.encode()))),
        connected
            .concat(step('d', Content.text("*** DISCONNECTED RETRYOUT")))
            .concat(step('C', Content.text("*** CONNECTED To Station"))));
  }

  private static Bytes step(char kind, Bytes data) {
    return Bytes.of(KINDS.indexOf(kind), data.size() - 1).concat(data);
  }
}
