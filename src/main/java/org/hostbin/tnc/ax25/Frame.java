package org.hostbin.tnc.ax25;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;

/**
 * An AX.25 frame without flags and FCS: destination, source and digipeaters of seven bytes each,
 * the control field, a PID for I and UI frames, and the information field.
 *
 * @param repeated how many of the route's digipeaters have already passed it on
 * @param pid ignored for types that have none
 */
public record Frame(
    Callsign source,
    Route route,
    int repeated,
    boolean isCommand,
    ControlField control,
    int pid,
    Bytes info) {

  /** The PID for plain data, with no network layer. */
  public static final int PID_NO_LAYER_3 = 0xf0;

  public static final int MAX_INFO_BYTES = 256;

  private static final int ADDRESS_BYTES = 7;
  private static final int TOP_BIT = 0x80;
  private static final int RESERVED_BITS = 0x60;
  private static final int NOT_DAMA = 0x20;

  /** Plain data, NET/ROM and segments. */
  private static final Set<Integer> USUAL_PIDS = Set.of(PID_NO_LAYER_3, 0xcf, Segments.PID);

  public static Frame command(Callsign source, Route route, ControlField control, Bytes info) {
    return new Frame(source, route, 0, true, control, PID_NO_LAYER_3, info);
  }

  public static Frame response(Callsign source, Route route, ControlField control, Bytes info) {
    return new Frame(source, route, 0, false, control, PID_NO_LAYER_3, info);
  }

  /** The digipeater that is to repeat the frame next; empty once all have repeated it. */
  public Optional<Callsign> nextDigipeater() {
    return route.via().stream().skip(repeated).findFirst();
  }

  public Frame repeatedOnce() {
    return new Frame(source, route, repeated + 1, isCommand, control, pid, info);
  }

  public Route routeBack() {
    return new Route(source, Lists.reverse(route.via()));
  }

  public Bytes encode() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<Callsign> via = route.via();
    writeAddress(out, route.destination(), isCommand, false);
    writeAddress(out, source, !isCommand, via.isEmpty());
    for (int i = 0; i < via.size(); i++) {
      writeAddress(out, via.get(i), i < repeated, i == via.size() - 1);
    }
    out.writeBytes(control.encode().toArray());
    if (control.hasPid()) {
      out.write(pid);
    }
    return Bytes.copyOf(out.toByteArray()).concat(info);
  }

  private static void writeAddress(
      ByteArrayOutputStream out, Callsign call, boolean topBit, boolean last) {
    Strings.padEnd(call.base(), ADDRESS_BYTES - 1, ' ').chars().forEach(c -> out.write(c << 1));
    out.write((topBit ? TOP_BIT : 0) | RESERVED_BITS | call.ssid() << 1 | (last ? 1 : 0));
  }

  /**
   * Reads an I or S frame again as one of a link that counts modulo 128, which only the link's two
   * ends can know. Empty if it is too short for that.
   */
  public Optional<Frame> withExtendedControl() {
    if (!control.hasNr()) {
      return Optional.of(this);
    } else if (info.isEmpty()) {
      return Optional.empty();
    }
    ControlField both =
        new ControlField(control.bits() | (control.hasPid() ? pid : info.at(0)) << 8, true);
    return Optional.of(
        new Frame(
            source,
            route,
            repeated,
            isCommand,
            both,
            control.hasPid() ? info.at(0) : pid,
            info.drop(1)));
  }

  /** Guesses whether a frame of another pair's link counts modulo 128. */
  public boolean looksExtended() {
    return control.hasNr()
        && !info.isEmpty()
        && (!control.hasPid() || (!USUAL_PIDS.contains(pid) && USUAL_PIDS.contains(info.at(0))));
  }

  /** A DAMA master clears a reserved bit of its address. {@code bytes} must be a frame. */
  public static boolean hasDamaFlag(Bytes bytes) {
    return (bytes.at(2 * ADDRESS_BYTES - 1) & NOT_DAMA) == 0;
  }

  /** Reads a frame with a control field of one byte. Empty if the bytes are not a frame. */
  public static Optional<Frame> decode(Bytes bytes) {
    List<Callsign> calls = new ArrayList<>();
    BitSet topBits = new BitSet();
    int end = 0;
    do {
      end += ADDRESS_BYTES;
      Optional<Callsign> call =
          end < bytes.size() ? readCall(bytes.slice(end - ADDRESS_BYTES, end)) : Optional.empty();
      if (call.isEmpty() || calls.size() == 2 + Route.MAX_DIGIPEATERS) {
        return Optional.empty();
      }
      topBits.set(calls.size(), (bytes.at(end - 1) & TOP_BIT) != 0);
      calls.add(call.get());
    } while ((bytes.at(end - 1) & 1) == 0);

    ControlField control = new ControlField(bytes.at(end));
    int infoStart = end + (control.hasPid() ? 2 : 1);
    if (calls.size() < 2 || infoStart > bytes.size()) {
      return Optional.empty();
    }
    // AX.25 version 1 sets the C bits of both addresses alike, so there only the frame type tells a
    // command from a response.
    boolean isCommand =
        topBits.get(0) != topBits.get(1)
            ? topBits.get(0)
            : control.hasPid() || control.type().isCall() || control.type() == FrameType.DISC;
    return Optional.of(
        new Frame(
            calls.get(1),
            new Route(calls.get(0), calls.subList(2, calls.size())),
            topBits.nextClearBit(2) - 2,
            isCommand,
            control,
            control.hasPid() ? bytes.at(end + 1) : PID_NO_LAYER_3,
            bytes.drop(infoStart)));
  }

  private static Optional<Callsign> readCall(Bytes address) {
    StringBuilder base = new StringBuilder();
    for (int i = 0; i < ADDRESS_BYTES - 1; i++) {
      base.append((char) (address.at(i) >> 1));
    }
    int ssid = address.at(ADDRESS_BYTES - 1) >> 1 & 0x0f;
    return Callsign.tryParse(base.toString().strip() + "-" + ssid);
  }
}
