package org.hostbin.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.ax25.Hdlc;

/** A station on a KISS modem whose peer is the test itself, frame by frame and without airtime. */
public final class HandDrivenPeer {
  public static final String CALL = "N0CALL-2";

  public final Air air = new Air();
  public final TestStation station = air.station("N0CALL-1");
  public final KissModem modem;

  /** Whether the link counts modulo 128. */
  public boolean extended;

  private int framesTaken;

  public HandDrivenPeer(String... changes) {
    modem = station.useKiss(changes);
  }

  /** Calls the station, and takes its UA. */
  public WatchedLink connect(FrameType call) {
    extended = call == FrameType.SABME;
    command(call, Bytes.EMPTY);
    WatchedLink link = station.awaitCaller();
    assertThat(answers()).containsExactly("UA-");
    return link;
  }

  public void command(FrameType unnumbered, Bytes info) {
    send(true, ControlField.unnumbered(unnumbered, true), Frame.PID_NO_LAYER_3, info);
  }

  public void response(FrameType unnumbered, Bytes info) {
    send(false, ControlField.unnumbered(unnumbered, true), Frame.PID_NO_LAYER_3, info);
  }

  public void answer(FrameType supervisory, int nr, boolean isFinal, int... list) {
    send(
        false,
        ControlField.supervisory(supervisory, nr, isFinal, extended),
        Frame.PID_NO_LAYER_3,
        Bytes.of(list));
  }

  public void poll(int nr) {
    send(
        true,
        ControlField.supervisory(FrameType.RR, nr, true, extended),
        Frame.PID_NO_LAYER_3,
        Bytes.EMPTY);
  }

  public void data(int ns, int nr, String text) {
    send(
        true, ControlField.information(ns, nr, extended), Frame.PID_NO_LAYER_3, Content.text(text));
  }

  public void send(boolean isCommand, ControlField control, int pid, Bytes info) {
    modem.heard(
        new Frame(Callsign.parse(CALL), Route.to(station.call), 0, isCommand, control, pid, info)
            .encode());
  }

  /** Waits for the station's next transmission, and until it is over. */
  public List<Frame> transmission() {
    air.runUntil(() -> modem.handedOver.size() > framesTaken);
    List<Frame> frames =
        List.copyOf(modem.handedOver.subList(framesTaken, modem.handedOver.size()));
    framesTaken += frames.size();
    int bits = frames.stream().mapToInt(frame -> Hdlc.bitsOnAir(frame.encode())).sum();
    air.clock.advance(Duration.ofMillis(1000 + bits * 1000L / 1200));
    return frames.stream()
        .map(frame -> extended ? frame.withExtendedControl().orElseThrow() : frame)
        .toList();
  }

  /**
   * The next transmission in the monitor's notation, in which + is a poll and - a final answer. The
   * list of an SREJ follows it.
   */
  public List<String> answers() {
    return transmission().stream().map(HandDrivenPeer::describe).toList();
  }

  private static String describe(Frame frame) {
    ControlField control = frame.control();
    String number =
        control.type() == FrameType.I
            ? "" + control.ns()
            : control.hasNr() ? "" + control.nr() : "";
    String list =
        control.type() != FrameType.SREJ
            ? ""
            : IntStream.range(0, frame.info().size())
                .mapToObj(i -> "," + frame.info().at(i) / 2)
                .collect(Collectors.joining());
    return control.type()
        + number
        + list
        + (!control.pollFinal() ? "" : frame.isCommand() ? "+" : "-");
  }

  /** Whether the station has sent nothing since the last transmission that was taken. */
  public boolean isSilent() {
    return modem.handedOver.size() == framesTaken;
  }
}
