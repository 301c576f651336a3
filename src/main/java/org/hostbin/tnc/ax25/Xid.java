package org.hostbin.tnc.ax25;

import com.google.common.primitives.Ints;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.data.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The information field of an XID frame, by which two AX.25 2.2 stations agree on a link's
 * parameters. A parameter that is left out keeps its default.
 *
 * @param frameBytes N1, the longest information field that the sender takes
 * @param window k, the most unacknowledged frames that the sender takes
 * @param hostbin the value of the parameter by which hostbin stations know each other, or nothing
 */
public record Xid(
    Optional<Functions> functions, OptionalInt frameBytes, OptionalInt window, Bytes hostbin) {
  /** With more than half of the 128 numbers in use, a repeated frame would look like a new one. */
  public static final int MAX_WINDOW = 63;

  /** The format and group identifiers. The length of the parameters follows, in two bytes. */
  private static final Bytes START = Bytes.of(0x82, 0x80);

  private static final int OPTIONAL_FUNCTIONS = 3;
  private static final int RECEIVE_FRAME_BITS = 6;
  private static final int RECEIVE_WINDOW = 8;

  /** Not in the specification, which has stations ignore the parameters that they do not know. */
  private static final int HOSTBIN = 'H';

  /** Extended addresses, a 16-bit FCS, TEST and synchronous transmission. */
  private static final int REQUIRED_FUNCTIONS = 0x80a002;

  private static final int MODULO_8 = 0x000400;
  private static final int MODULO_128 = 0x000800;

  /** The ways of asking for lost frames, from the weakest to the strongest. */
  public enum Reject {
    /** REJ, which asks for a frame and all after it. */
    GO_BACK(0x020000),
    /** One SREJ for each missing frame. */
    SINGLE(0x040000),
    /** One SREJ that lists the missing frames. */
    MULTIPLE(0x000020);

    private final int bit;

    Reject(int bit) {
      this.bit = bit;
    }
  }

  /** The optional functions that matter; {@code extended} is modulo 128. */
  public record Functions(Reject reject, boolean extended) {}

  static Xid ofHostbin(Bytes value) {
    return new Xid(Optional.empty(), OptionalInt.empty(), OptionalInt.empty(), value);
  }

  /** A command offers its way of rejecting and all weaker ones; a response names the one chosen. */
  public Bytes encode(boolean isCommand) {
    Bytes parameters = Bytes.EMPTY;
    if (functions.isPresent()) {
      Reject strongest = functions.get().reject();
      int bits = REQUIRED_FUNCTIONS | (functions.get().extended() ? MODULO_128 : MODULO_8);
      for (Reject reject : EnumSet.range(isCommand ? Reject.GO_BACK : strongest, strongest)) {
        bits |= reject.bit;
      }
      parameters = parameter(OPTIONAL_FUNCTIONS, bigEndian(bits, 3));
    }
    if (frameBytes.isPresent()) {
      parameters =
          parameters.concat(parameter(RECEIVE_FRAME_BITS, bigEndian(8 * frameBytes.getAsInt(), 2)));
    }
    if (window.isPresent()) {
      parameters = parameters.concat(parameter(RECEIVE_WINDOW, Bytes.of(window.getAsInt())));
    }
    if (!hostbin.isEmpty()) {
      parameters = parameters.concat(parameter(HOSTBIN, hostbin));
    }
    return START.concat(bigEndian(parameters.size(), 2)).concat(parameters);
  }

  private static Bytes parameter(int identifier, Bytes value) {
    return Bytes.of(identifier, value.size()).concat(value);
  }

  private static Bytes bigEndian(int value, int size) {
    return Bytes.copyOf(Ints.toByteArray(value)).drop(Integer.BYTES - size);
  }

  /** Reads as many parameters as are whole; a field in another format has none. */
  public static Xid decode(Bytes info) {
    Map<Integer, Bytes> values = new HashMap<>();
    Bytes rest =
        info.startsWith(START) && info.size() >= 4
            ? info.drop(4).take(info.bigEndian(2, 2))
            : Bytes.EMPTY;
    while (rest.size() >= 2 && rest.size() >= 2 + rest.at(1)) {
      values.put(rest.at(0), rest.slice(2, 2 + rest.at(1)));
      rest = rest.drop(2L + rest.at(1));
    }
    return new Xid(
        Optional.ofNullable(values.get(OPTIONAL_FUNCTIONS))
            .filter(value -> value.size() >= 3)
            .map(Xid::functions),
        number(values.get(RECEIVE_FRAME_BITS), 8, DataLinkHost.MAX_RECEIVED_BYTES),
        number(values.get(RECEIVE_WINDOW), 1, MAX_WINDOW),
        values.getOrDefault(HOSTBIN, Bytes.EMPTY));
  }

  private static Functions functions(Bytes value) {
    long bits = value.bigEndian(0, 3);
    Reject strongest = Reject.GO_BACK;
    for (Reject reject : Reject.values()) {
      strongest = (bits & reject.bit) != 0 ? reject : strongest;
    }
    return new Functions(strongest, (bits & MODULO_128) != 0);
  }

  private static OptionalInt number(@Nullable Bytes value, int unit, int max) {
    long number = value == null || value.size() > 4 ? 0 : value.bigEndian(0, value.size()) / unit;
    return number == 0 ? OptionalInt.empty() : OptionalInt.of((int) Math.min(number, max));
  }
}
