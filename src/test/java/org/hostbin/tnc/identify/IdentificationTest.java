package org.hostbin.tnc.identify;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.testing.Air;
import org.hostbin.testing.Cable;
import org.hostbin.testing.Content;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.agw.AgwDecoder;
import org.hostbin.tnc.agw.AgwFrame;
import org.hostbin.tnc.agw.AgwProbe;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.hostmode.wire.RequestDecoder;
import org.hostbin.tnc.kiss.KissFrame;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IdentificationTest {
  private static final Bytes BEACON =
      Frame.command(
              Callsign.parse("N0CALL-7"),
              Route.parse("CQ"),
              ControlField.unnumbered(FrameType.UI, false),
              Content.text("hello"))
          .encode();

  private final Air air = new Air();
  private boolean expectsKiss;
  private Duration listening = Duration.ZERO;
  private Duration took;

  @AfterEach
  void nothingWasTransmitted() {
    air.waitSeconds(30);
    assertThat(air.channel.totals().frames()).isZero();
  }

  private Identity identify(Port port, boolean isTcp) {
    Identification.Plan plan =
        new Identification.Plan(
            isTcp,
            TestStation.profile("generic"),
            TestStation.profile("scs-ptc"),
            expectsKiss,
            listening,
            info -> false);
    List<Identity> found = new ArrayList<>();
    Duration start = air.clock.now();
    new Identification(port, plan, air.clock, found::add).start();
    air.runUntil(() -> !found.isEmpty());
    took = air.clock.now().minus(start);
    air.waitSeconds(30);
    return Iterables.getOnlyElement(found);
  }

  /** A port whose far end gives what it reads to {@code device}, with a way to answer. */
  private MemoryPort device(BiConsumer<Bytes, Consumer<Bytes>> device) {
    MemoryPort port = new MemoryPort("the device", air.clock);
    port.farEnd()
        .start(
            new Port.Receiver() {
              @Override
              public void received(Bytes bytes) {
                device.accept(bytes, port.farEnd()::write);
              }

              @Override
              public void lost(String reason, boolean orderly) {}
            });
    return port;
  }

  /** A TNC with a callsign, which therefore would transmit a line of text, after {@code typed}. */
  private TestStation tncAfter(Bytes typed) {
    TestStation station = air.station("N0CALL-1");
    station.cable.write(Content.text("\033I N0CALL-1\r").concat(typed));
    air.waitSeconds(1);
    return station;
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "terminal mode, '', false",
    "no echo, ^E 0|, false",
    "half a line, half a line, false",
    "half a line and no echo, ^E 0|half a line, false",
    "half a command, ^C N0CALL-2, false",
    "host mode, ^JHOST1|, false",
    "CRC host mode, ^JHOST4|, true"
  })
  void aTncIsFoundInEachOfItsModes(String mode, String typed, boolean crc) {
    for (boolean isTcp : List.of(false, true)) {
      TestStation tnc = tncAfter(Content.text(typed.replace('^', '\033').replace('|', '\r')));
      assertThat(identify(tnc.cable, isTcp))
          .isInstanceOfSatisfying(
              Identity.HostMode.class,
              found -> {
                assertThat(found.info().callsign()).isEqualTo("N0CALL-1");
                assertThat(found.crc()).isEqualTo(crc);
              });
      assertThat(took).isLessThan(Duration.ofSeconds(crc ? 16 : 4));
    }
  }

  @Test
  void aCommandThatAnEarlierHostLeftUnfinishedIsCompleted() {
    Bytes request = Request.command(0, "?" + "x".repeat(40)).encode();
    for (int sent = 2; sent < request.size(); sent++) {
      TestStation tnc = tncAfter(Content.text("\033JHOST1\r").concat(request.take(sent)));
      assertThat(identify(tnc.cable, false))
          .as("after %s", sent)
          .isInstanceOf(Identity.HostMode.class);
    }
  }

  @Test
  void aTncThatIsSlowToReplyIsGivenNothingButCommands() {
    for (int millis = 400; millis <= 1000; millis += 50) {
      Duration delay = Duration.ofMillis(millis);
      RequestDecoder decoder = new RequestDecoder();
      List<Request> requests = new ArrayList<>();
      Bytes refusal = Reply.withText(24, Reply.Code.REFUSED, "INVALID COMMAND").encode();
      MemoryPort tnc =
          device(
              (bytes, answer) -> {
                for (int i = 0; i < bytes.size(); i++) {
                  decoder.accept(bytes.at(i)).ifPresent(requests::add);
                }
              });
      air.clock.schedule(delay, () -> tnc.farEnd().write(refusal));
      identify(tnc, false);
      assertThat(requests.subList(0, 2)).allMatch(Request::isCommand);
    }
  }

  /** LinBPQ enters host mode at a third 01 in a row, if that is at least the line's fifth byte. */
  @Test
  void aNodeThatEntersHostModeOnFillerIsLeftAtTheStartOfARequest() {
    Cable tnc = tncAfter(Content.text("\033JHOST1\r")).cable;
    StringBuilder line = new StringBuilder();
    StringBuilder inHostMode = new StringBuilder();
    tnc.towardsTnc =
        bytes -> {
          int before = inHostMode.length();
          for (char key : bytes.latin1().toCharArray()) {
            if (line.length() >= 5 && line.toString().endsWith("\1\1\1")) {
              inHostMode.append(key);
            } else {
              line.append(key).setLength(key == 0x18 ? 0 : line.length());
            }
          }
          return Bytes.ofLatin1(inHostMode.substring(before));
        };
    assertThat(identify(tnc, false)).isInstanceOf(Identity.HostMode.class);
    assertThat(inHostMode.toString()).startsWith("\1\1\1\1\1\0\1\0V");
  }

  @Test
  void aKissFrameThatATncMonitorsDoesNotMakeItAKissModem() {
    TestStation tnc = tncAfter(Bytes.EMPTY);
    Bytes forged = new KissFrame(0, KissFrame.DATA, BEACON).encode();
    air.clock.schedule(Duration.ofMillis(80), () -> tnc.cable.farEnd().write(forged));
    assertThat(identify(tnc.cable, false)).isInstanceOf(Identity.HostMode.class);
  }

  @ParameterizedTest(name = "TCP {0}")
  @ValueSource(booleans = {false, true})
  void aKissModemGetsNeitherAFrameNorASetting(boolean isTcp) {
    KissModem modem = air.station("N0CALL-1").useKiss();
    assertThat(identify(modem.newPort(), isTcp)).isEqualTo(new Identity.Silent());
    // The last host's FEND has opened a frame, so our first byte is its type. Commands end at 6.
    assertThat(modem.input.charAt(0) & 0x0f).isBetween(7, 11);
    assertThat(modem.input.toString()).doesNotContain("\300");
  }

  @Test
  void framesShowAKissModemAndWhoIsOnTheAir() {
    KissModem modem = air.station("N0CALL-1").useKiss();
    listening = Duration.ofSeconds(5);
    air.clock.schedule(Duration.ofMillis(100), () -> modem.toHost(BEACON.drop(9)));
    air.clock.schedule(Duration.ofMillis(300), () -> modem.heard(BEACON));
    air.clock.schedule(Duration.ofSeconds(4), () -> modem.heard(BEACON));
    assertThat(identify(modem.newPort(), false))
        .isEqualTo(new Identity.Kiss(2, List.of(Callsign.parse("N0CALL-7"))));
    assertThat(took).isEqualTo(listening);
  }

  @Test
  void oneFrameAtAnyMomentIsEnoughThoughItBeginsLikeAHostModeReply() {
    for (int millis = 0; millis < 12_000; millis += 170) {
      KissModem modem = air.station("N0CALL-1").useKiss();
      air.clock.schedule(Duration.ofMillis(millis), () -> modem.heard(BEACON));
      assertThat(identify(modem.newPort(), false)).isInstanceOf(Identity.Kiss.class);
      assertThat(modem.input.toString()).doesNotContain("\300");
    }
  }

  @Test
  void whereKissIsExpectedHostModeIsTriedOnlyOnce() {
    expectsKiss = true;
    assertThat(identify(device((bytes, answer) -> {}), false)).isEqualTo(new Identity.Silent());
    assertThat(took).isLessThan(Duration.ofSeconds(3));
    assertThat(identify(tncAfter(Bytes.EMPTY).cable, false)).isInstanceOf(Identity.HostMode.class);
  }

  @ParameterizedTest(name = "TCP {0}, echo {1}")
  @CsvSource({"false, true", "false, false", "true, true", "true, false"})
  void aTaprTncInConverseModeSendsNoLine(boolean isTcp, boolean echoes) {
    List<String> sentLines = new ArrayList<>();
    StringBuilder line = new StringBuilder("typed earlier");
    boolean[] converses = {true};
    Port tnc =
        device(
            (bytes, answer) -> {
              for (char key : bytes.latin1().toCharArray()) {
                String echo = echoes ? "" + key : "";
                if (converses[0] && (key == '\r' || line.length() == 128 || key == 3)) {
                  sentLines.add(key == 3 ? line.toString() : line + "" + key);
                }
                line.setLength(key == '\r' || key == 3 || key == 0x18 ? 0 : line.length());
                line.append(key == '\r' || key == 3 || key == 0x18 ? "" : key);
                converses[0] &= key != 3;
                String text = key == 3 ? "\r\ncmd:" : key == '\r' ? "\r\n?EH\r\ncmd:" : echo;
                answer.accept(Content.text(text));
              }
            });
    assertThat(identify(tnc, isTcp)).isEqualTo(new Identity.CommandPrompt());
    assertThat(String.join("", sentLines)).isEmpty();
  }

  /** Like Dire Wolf it begins to read after {@code delay}, and a bad header is the end of it. */
  @ParameterizedTest(name = "after {0} ms")
  @CsvSource({"0, true", "1000, true", "3000, false"})
  void anAgwpeServerNeverGetsABadHeader(int delay, boolean isDescribed) {
    AgwDecoder requests = new AgwDecoder();
    Port server =
        device(
            (bytes, answer) -> {
              for (AgwFrame request : requests.accept(bytes)) {
                Bytes data =
                    request.kind() == 'R'
                        ? Bytes.ofHex("d5 07 00 00 7f 00 00 00")
                        : Content.text("1;Port1 first soundcard mono;\0");
                Bytes reply = new AgwFrame(0, request.kind(), 0, "", "", data).encode();
                air.clock.schedule(Duration.ofMillis(delay), () -> answer.accept(reply));
              }
            });
    AgwProbe.Server described =
        new AgwProbe.Server("2005.127", List.of("Port1 first soundcard mono"));
    assertThat(identify(server, true))
        .isEqualTo(new Identity.Agwpe(Optional.of(described).filter(any -> isDescribed)));
    assertThat(requests.isBroken()).isFalse();
  }

  @Test
  void anythingElseIsQuotedInPlainLetters() {
    MemoryPort bbs = device((bytes, answer) -> {});
    bbs.farEnd().write(Content.text("\377\374\001\r\nCallsign :\033"));
    assertThat(identify(bbs, true)).isEqualTo(new Identity.Unknown("Callsign :"));
  }

  @Test
  void endlessNoiseEndsInAVerdict() {
    MemoryPort noisy = device((bytes, answer) -> {});
    for (int i = 0; i < 20_000; i++) {
      Bytes noise = Content.random(20, i);
      air.clock.schedule(Duration.ofMillis(20L * i), () -> noisy.farEnd().write(noise));
    }
    assertThat(identify(noisy, false))
        .isInstanceOfAny(Identity.Unknown.class, Identity.Failed.class);
    assertThat(took).isLessThan(Duration.ofMinutes(2));
  }

  @Test
  void aLostPortIsReported() {
    MemoryPort port = device((bytes, answer) -> {});
    air.clock.schedule(Duration.ofSeconds(3), port.farEnd()::close);
    assertThat(identify(port, false))
        .isEqualTo(
            new Identity.Failed("lost the TNC on the device: the other end closed it.", true));
  }
}
