package org.hostbin.protocol.yapp;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;

/**
 * Cuts the byte stream into YAPP packets. They are taken one at a time, since a header decides
 * whether the data packets after it have checksums.
 */
final class PacketReader {
  private static final Pattern TEXT_RUN = Pattern.compile("[^\\x01-\\x06\\x10\\x15\\x18]+");

  private Bytes buffer = Bytes.EMPTY;

  void add(Bytes more) {
    buffer = buffer.concat(more);
  }

  /** Empty until a whole packet is there. */
  Optional<Packet> next(boolean blocksHaveSums) {
    Matcher text = TEXT_RUN.matcher(buffer.latin1());
    if (text.lookingAt()) {
      return Optional.of(new Packet.Stray(take(text.end())));
    } else if (buffer.size() < 2) {
      return Optional.empty();
    }
    for (Packet.Kind kind : Packet.Kind.values()) {
      if (kind.type == buffer.at(0)) {
        return readWithLength(kind, blocksHaveSums && kind == Packet.Kind.DATA);
      }
    }
    for (ControlPacket control : ControlPacket.values()) {
      if (buffer.startsWith(control.bytes())) {
        // RI may have a third byte, the length of a list of drivers that is empty in practice.
        take(control == ControlPacket.RECEIVE_INIT && buffer.hasAt(2, Bytes.of(0)) ? 3 : 2);
        return Optional.of(control);
      }
    }
    return Optional.of(new Packet.Stray(take(1)));
  }

  private Optional<Packet> readWithLength(Packet.Kind kind, boolean hasSum) {
    int length = buffer.at(1) == 0 && kind == Packet.Kind.DATA ? 256 : buffer.at(1);
    if (buffer.size() < 2 + length + (hasSum ? 1 : 0)) {
      return Optional.empty();
    }
    Bytes body = take(2 + length).drop(2);
    boolean checksumOk = !hasSum || take(1).at(0) == Packet.sum(body);
    return Optional.of(new Packet.WithLength(kind, body, checksumOk));
  }

  private Bytes take(int count) {
    Bytes taken = buffer.take(count);
    buffer = buffer.drop(count);
    return taken;
  }

  Bytes takeRest() {
    return take(buffer.size());
  }
}
