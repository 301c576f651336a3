package org.hostbin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.HandDrivenPeer;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.testing.WatchedLink;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.PlainDataFilter;
import org.hostbin.tnc.ax25.Xid;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.tnc.hostmode.wire.CrcDecoder;
import org.hostbin.tnc.hostmode.wire.CrcFrame;
import org.hostbin.tnc.hostmode.wire.LinkStatus;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.ReplyDecoder;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.kiss.KissDecoder;
import org.hostbin.tnc.kiss.KissFrame;
import org.hostbin.tnc.port.MemoryPort;

/** What comes from a TNC, a modem or a host. */
final class WireTargets {
  private static final TncModel SMALL = new TncModel(2, 800, true, false, false);
  private static final List<String> PROFILES = List.of("generic", "linbpq", "scs-ptc");

  /** Enough for the driver to act on the last step, or to get back into step with its TNC. */
  private static final int REPLIES_AFTER_SCRIPT = 12;

  /** Short frames fill the window as long ones do, and are quicker to put on the simulated air. */
  private static final int LINK_FRAME_BYTES = 64;

  private static final Bytes LINK_DATA = Content.counting(24 * LINK_FRAME_BYTES);
  private static final List<String> STATUSES =
      List.of(
          "(1) CONNECTED to N0CALL-2 via N0CALL-5 N0CALL-6 - 01/02/94 10:00:00",
          "(1) DISCONNECTED fm 0:SWITCH\r",
          "(1) FRAME REJECT to N0CALL-2 (C32201)",
          "CONNECT REQUEST fm N0CALL",
          "1 2 3 4 5 6",
          "fm N0CALL to CQ via A* ctl UI^ pid F0");

  private static final Bytes HOSTBIN_XID =
      Bytes.ofHex("82 80 00 0c 03 03 86 a8 22 08 01 3f 48 02 01 80");

  private WireTargets() {}

  static List<Target> all() {
    return List.of(
        new Target(
            "status-texts", WireTargets::status, () -> Lists.transform(STATUSES, Content::text)),
        new Target("host-replies", WireTargets::replies, WireTargets::replySeeds).upTo(256),
        new Target("host-requests", WireTargets::requests, WireTargets::requestSeeds).upTo(512),
        new Target("kiss-ax25", WireTargets::kiss, WireTargets::kissSeeds).upTo(512),
        new Target("ax25-link", WireTargets::link, WireTargets::linkSeeds).upTo(256),
        new Target("decoders", WireTargets::decoders, WireTargets::decoderSeeds));
  }

  /** Without a station behind them, which makes the other targets far slower. */
  private static void decoders(Bytes input) {
    for (KissFrame kiss : new KissDecoder().accept(input)) {
      assertThat(new KissDecoder().accept(kiss.encode())).containsExactly(kiss);
      Frame.decode(kiss.data())
          .ifPresent(frame -> assertThat(Frame.decode(frame.encode())).contains(frame));
    }
    Frame.decode(input)
        .flatMap(Frame::withExtendedControl)
        .ifPresent(
            frame ->
                assertThat(Frame.decode(frame.encode()).flatMap(Frame::withExtendedControl))
                    .contains(frame));
    Xid xid = Xid.decode(input);
    assertThat(Xid.decode(xid.encode(true))).isEqualTo(xid);
    PlainDataFilter filter =
        new PlainDataFilter(
            data -> assertThat(data.size()).isBetween(1, input.size()), reason -> {});
    Script.steps(input)
        .forEach(step -> filter.accept(step.kind() == 0 ? 0xf0 : 0x08, step.bytes()));
    if (ReplyDecoder.decode(input) instanceof ReplyDecoder.Complete complete) {
      assertThat(complete.reply().encode().concat(complete.surplus())).isEqualTo(input);
    }
    for (CrcDecoder decoder : List.of(CrcDecoder.ofRequests(), CrcDecoder.ofReplies())) {
      for (int i = 0; i < input.size(); i++) {
        if (decoder.accept(input.at(i)).orElse(null) instanceof CrcDecoder.Valid sound) {
          assertThat(input.take(i + 1).endsWith(sound.frame().encode())).isTrue();
        }
      }
    }
  }

  private static List<Bytes> decoderSeeds() {
    Reply reply = new Reply(1, Reply.Code.DATA, Content.text("\252data"));
    return List.of(HOSTBIN_XID, kissSeeds().get(1), reply.encode(), CrcFrame.of(reply).encode());
  }

  private static void status(Bytes input) {
    LinkStatus.parse(input.latin1())
        .route()
        .ifPresent(route -> assertThat(route.toString()).matches("[A-Z0-9 via-]+"));
    ChannelCounts.parse(new Reply(1, Reply.Code.TEXT, input))
        .ifPresent(counts -> assertThat(counts.waitingItems()).isNotNegative());
    new MonitorFrame(input.latin1(), input).source();
  }

  /** Each step replaces one reply: as it is, or, so as to get past the framing, as its body. */
  private static void replies(Bytes input) {
    Air air = new Air();
    TestStation site = air.station("N0CALL-1", SMALL);
    site.profile =
        TestStation.profile(PROFILES.get(input.size() % PROFILES.size()), "max-channels=2");
    site.attach().call("N0CALL-2").send(Content.text("data"));
    List<Script.Step> steps = Script.steps(input);
    AtomicInteger replies = new AtomicInteger();
    site.cable.towardsHost =
        real -> {
          int number = replies.getAndIncrement();
          Script.Step step =
              number < steps.size() ? steps.get(number) : new Script.Step(0xff, Bytes.EMPTY);
          if (step.kind() >= 8) {
            return step.kind() == 8 ? step.bytes() : real;
          }
          boolean crc = site.profile.crc();
          Reply reply =
              new Reply(real.at(crc ? 2 : 0), Reply.Code.values()[step.kind()], step.bytes());
          return crc ? CrcFrame.of(reply).encode() : reply.encode();
        };
    air.clock.runUntil(
        () -> replies.get() >= steps.size() + REPLIES_AFTER_SCRIPT, Duration.ofSeconds(15));
  }

  private static List<Bytes> replySeeds() {
    List<Bytes> seeds = new ArrayList<>();
    for (String text :
        List.of(
            "\1\2\3",
            STATUSES.get(0),
            STATUSES.get(1),
            "0 1 0 0 0 4",
            "NODE} Connected to X\rhi")) {
      for (int code : List.of(1, 3, 7)) {
        Bytes step = Bytes.of(code, text.length() - 1).concat(Content.text(text));
        seeds.add(
            Content.text("\1\0\2").concat(step).concat(Content.text("\377\0\0")).concat(step));
      }
    }
    return seeds;
  }

  private static void requests(Bytes input) {
    Air air = new Air();
    TestStation site = air.station("N0CALL-1", SMALL);
    MemoryPort cable = new MemoryPort("the fuzzer", air.clock);
    site.tnc.plugIn(cable.farEnd());
    input.split(64).forEach(cable::write);
    air.waitSeconds(3);
  }

  private static List<Bytes> requestSeeds() {
    List<Request> requests =
        new ArrayList<>(List.of(Request.data(1, Content.text("data")), Request.poll(255)));
    List.of("I N0CALL", "M IUSC", "@T2 10", "K 2", "Y 1", "C CQ")
        .forEach(text -> requests.add(0, Request.command(0, text)));
    List.of("C N0CALL-2 v A", "L", "G1", "F 3", "D")
        .forEach(text -> requests.add(Request.command(1, text)));
    return List.of(
        requests.stream().map(Request::encode).reduce(Content.text("\033JHOST1\r"), Bytes::concat),
        requests.stream()
            .map(one -> new CrcFrame(one.encode(), false, true).encode())
            .reduce(Content.text("\033JHOST4\r"), Bytes::concat));
  }

  /** A step is bytes from the modem, or a frame's end behind addresses that make it ours. */
  private static void kiss(Bytes input) {
    Frame.decode(input)
        .ifPresent(frame -> assertThat(Frame.decode(frame.encode())).contains(frame));
    Air air = new Air();
    TestStation site = air.station("N0CALL-1", SMALL);
    KissModem modem = site.useKiss("max-channels=2");
    site.attach().call("N0CALL-2").stream(Content.counting(3000));
    for (Script.Step step : Script.steps(input)) {
      Bytes addressed = addresses(step.kind() == 1).concat(step.bytes());
      if (step.isFrame()) {
        modem.toHost(
            step.kind() < 2 ? new KissFrame(0, KissFrame.DATA, addressed).encode() : step.bytes());
      }
      air.clock.advance(Duration.ofMillis(step.isFrame() ? 50 : 4000));
    }
  }

  /**
   * An AX.25 2.2 link that has agreed on everything with a hostbin, and is sending. A step is a
   * frame.
   */
  private static void link(Bytes input) {
    HandDrivenPeer peer = new HandDrivenPeer("bitrate=9600", "frame-bytes=" + LINK_FRAME_BYTES);
    peer.station.attach();
    WatchedLink link = peer.connect(FrameType.SABME);
    peer.command(FrameType.XID, HOSTBIN_XID);
    link.stream(LINK_DATA);
    peer.transmission();
    for (Script.Step step : Script.steps(input)) {
      if (step.isFrame()) {
        peer.modem.heard(addresses(step.kind() % 2 == 1).concat(step.bytes()));
      }
      peer.air.clock.advance(Duration.ofMillis(step.isFrame() ? 50 : 4000));
    }
    assertThat(link.all(LinkEvent.Acknowledged.class))
        .extracting(LinkEvent.Acknowledged::totalBytes)
        .isSorted()
        .allMatch(total -> total <= LINK_DATA.size());
  }

  /** SREJ with a list, segments out of order, a request to skip frames, its response, and TEST. */
  private static List<Bytes> linkSeeds() {
    return Stream.of(
            "00 03 0d 03 06 0c fc 00 00 00 01 01 0d fc 00 00",
            "01 05 02 00 08 00 42 00 01 05 00 00 08 81 f0 41 01 01 01 01",
            "01 0a bf 82 80 00 06 48 04 03 01 00 05 00 09 bf 82 80 00 05 48 03 04 01 00 01 01 f3 41")
        .map(Bytes::ofHex)
        .toList();
  }

  private static Bytes addresses(boolean isCommand) {
    return new Frame(
            Callsign.parse("N0CALL-2"),
            Route.parse("N0CALL-1"),
            0,
            isCommand,
            new ControlField(1),
            0,
            Bytes.EMPTY)
        .encode()
        .take(14);
  }

  private static List<Bytes> kissSeeds() {
    Bytes beacon =
        Frame.command(
                Callsign.parse("A"),
                Route.parse("CQ N0CALL-1"),
                new ControlField(3),
                Content.text("\300hi"))
            .encode();
    Bytes inKiss = new KissFrame(0, KissFrame.DATA, beacon).encode();
    return List.of(
        beacon,
        Bytes.of(2, inKiss.size() - 1).concat(inKiss),
        Bytes.ofHex(
            "fc 00 00 00 00 73 fc 00 00 00 00 71 01 02 60 f0 41 00 00 69 fc 00 00 01 00 3f 01 00 53"));
  }
}
