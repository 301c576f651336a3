package org.hostbin.protocol.bin;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.IncomingFile;

/**
 * Frames that began with {@code SP\-}. They are chat unless the file proves otherwise: a foreign
 * sender may start a frame of data with those bytes, so they are kept, with their places, until the
 * length and the CRC have decided.
 */
final class ChatFrames {
  /** Nobody types this much during one file, so beyond it they are data. */
  private static final int MAX_BYTES = 64 * 1024;

  private static final int SHORT_LINE_BYTES = 80;
  private static final int MOVE_BYTES = 16 * 1024;

  private record Aside(long offset, Bytes frame) {}

  private final IncomingFile file;
  private final List<Aside> asides = new ArrayList<>();
  private int bytes;

  ChatFrames(IncomingFile file) {
    this.file = file;
  }

  /** Whether a frame is what a keyboard would produce. */
  static boolean looksTyped(Bytes frame) {
    return frame.latin1().matches("[^\\x00-\\x06\\x0e-\\x1f]*\\r");
  }

  void add(Bytes frame) {
    asides.add(new Aside(file.size(), frame));
    bytes += frame.size();
  }

  boolean areTooMany() {
    return bytes > MAX_BYTES;
  }

  /** Whether the file would have {@code length} bytes if they were data. */
  boolean wouldComplete(long length) {
    return !asides.isEmpty() && file.size() + bytes >= length;
  }

  /** Whether a frame is short enough to be a line that was typed, though it lacks the CR. */
  static boolean mayBeTyped(Bytes frame) {
    return looksTyped(frame) || frame.size() <= SHORT_LINE_BYTES;
  }

  /**
   * Where the first one lies that may have been data; a fragment is sound only up to there.
   *
   * @param framesAreReal false on a stream, where any piece can begin with the marker by chance
   */
  OptionalLong firstDoubtfulOffset(boolean framesAreReal) {
    return asides.stream()
        .filter(aside -> !framesAreReal || !mayBeTyped(aside.frame()))
        .mapToLong(Aside::offset)
        .findFirst();
  }

  /** The checksum that the first {@code length} bytes would have if they were data. */
  int checksumAsData(Crc16 kind, long length) throws IOException {
    int[] crc = {kind.initial()};
    long[] left = {length};
    Consumer<Bytes> add =
        piece -> {
          Bytes counted = piece.take(left[0]);
          crc[0] = kind.update(crc[0], counted);
          left[0] -= counted.size();
        };
    long position = 0;
    for (Aside aside : asides) {
      file.scan(position, aside.offset(), add);
      add.accept(aside.frame());
      position = aside.offset();
    }
    file.scan(position, file.size(), add);
    return crc[0];
  }

  /** Puts them into the file, working from its end so that nothing is overwritten unread. */
  void insertAsData() throws IOException {
    long end = file.size();
    long shift = bytes;
    for (Aside aside : Lists.reverse(asides)) {
      while (end > aside.offset()) {
        int count = (int) Math.min(MOVE_BYTES, end - aside.offset());
        end -= count;
        file.write(end + shift, file.read(end, count));
      }
      shift -= aside.frame().size();
      file.write(aside.offset() + shift, aside.frame());
    }
    forget();
  }

  void forget() {
    asides.clear();
    bytes = 0;
  }
}
