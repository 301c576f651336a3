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
  /** Nobody types this much during one file, so beyond this total the frames are file data. */
  private static final int MAX_BYTES = 64 * 1024;

  private static final int SHORT_LINE_BYTES = 80;
  private static final int MOVE_BYTES = 16 * 1024;

  private record HeldFrame(long offset, Bytes frame) {}

  private final IncomingFile file;
  private final List<HeldFrame> frames = new ArrayList<>();
  private int totalBytes;

  ChatFrames(IncomingFile file) {
    this.file = file;
  }

  /** Whether a frame is what a keyboard would produce. */
  static boolean looksTyped(Bytes frame) {
    return frame.latin1().matches("[^\\x00-\\x06\\x0e-\\x1f]*\\r");
  }

  void add(Bytes frame) {
    frames.add(new HeldFrame(file.size(), frame));
    totalBytes += frame.size();
  }

  boolean exceedsLimit() {
    return totalBytes > MAX_BYTES;
  }

  /** Whether the file would reach {@code length} bytes if the held frames were data. */
  boolean wouldComplete(long length) {
    return !frames.isEmpty() && file.size() + totalBytes >= length;
  }

  /** Whether a frame is short enough to be a line that was typed, though it lacks the CR. */
  static boolean mayBeTyped(Bytes frame) {
    return looksTyped(frame) || frame.size() <= SHORT_LINE_BYTES;
  }

  /**
   * The file offset of the first held frame that may have been data. A fragment can be trusted only
   * up to there.
   *
   * @param isPacketRadio false on a stream, where any piece can begin with {@code SP\-} by chance
   */
  OptionalLong firstAmbiguousOffset(boolean isPacketRadio) {
    return frames.stream()
        .filter(held -> !isPacketRadio || !mayBeTyped(held.frame()))
        .mapToLong(HeldFrame::offset)
        .findFirst();
  }

  /** The CRC of the file's first {@code length} bytes if the held frames were data. */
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
    for (HeldFrame held : frames) {
      file.scan(position, held.offset(), add);
      add.accept(held.frame());
      position = held.offset();
    }
    file.scan(position, file.size(), add);
    return crc[0];
  }

  /**
   * Inserts the held frames into the file, from its end backwards so that no byte is overwritten
   * before it has been moved.
   */
  void insertAsData() throws IOException {
    long end = file.size();
    long shift = totalBytes;
    for (HeldFrame held : Lists.reverse(frames)) {
      while (end > held.offset()) {
        int count = (int) Math.min(MOVE_BYTES, end - held.offset());
        end -= count;
        file.write(end + shift, file.read(end, count));
      }
      shift -= held.frame().size();
      file.write(held.offset() + shift, held.frame());
    }
    clear();
  }

  void clear() {
    frames.clear();
    totalBytes = 0;
  }
}
