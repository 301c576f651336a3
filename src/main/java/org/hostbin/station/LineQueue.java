package org.hostbin.station;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.hostbin.data.Bytes;
import org.jspecify.annotations.Nullable;

/** Lines and text that wait to be sent. Any thread adds; the station's thread takes. */
final class LineQueue {
  private static final int MAX_BYTES = 64 * 1024;

  /**
   * One line with its CR, or a text of many.
   *
   * @param isLine whether it may go as chat, and may be a command that the operator has typed
   */
  record Entry(Bytes bytes, boolean isLine) {
    Bytes withoutLineEnd() {
      return bytes.take(bytes.size() - 1);
    }
  }

  private final Deque<Entry> entries = new ArrayDeque<>();
  private int bytes;
  private long taken;

  synchronized boolean offerLine(Bytes line) {
    return bytes + line.size() < MAX_BYTES && add(new Entry(line.concat(Bytes.of('\r')), true));
  }

  synchronized boolean offerText(Bytes text) {
    return bytes < MAX_BYTES && (text.isEmpty() || add(new Entry(text, false)));
  }

  private boolean add(Entry entry) {
    bytes += entry.bytes().size();
    return entries.add(entry);
  }

  synchronized int size() {
    return entries.size();
  }

  synchronized int bytes() {
    return bytes;
  }

  /** How many entries have ever been added. It marks a place in the queue. */
  synchronized long added() {
    return taken + entries.size();
  }

  /** How many of the waiting entries were added before that mark. */
  synchronized int countBefore(long mark) {
    return (int) Math.max(0, Math.min(entries.size(), mark - taken));
  }

  /** Takes entries from before the mark: as many as fit one frame together, but at least one. */
  synchronized List<Entry> takeFrame(long mark, int frameBytes) {
    List<Entry> frame = new ArrayList<>();
    int room = frameBytes;
    while (countBefore(mark) > 0
        && (frame.isEmpty() || entries.getFirst().bytes().size() <= room)) {
      room -= entries.getFirst().bytes().size();
      frame.add(remove());
    }
    return frame;
  }

  /** Offers the lines in order, and keeps them from the first that {@code sender} declines. */
  void sendAsChat(Predicate<Bytes> sender) {
    for (Entry next = peek();
        next != null && next.isLine() && sender.test(next.withoutLineEnd());
        next = peek()) {
      remove();
    }
  }

  private synchronized @Nullable Entry peek() {
    return entries.peek();
  }

  private synchronized Entry remove() {
    bytes -= entries.getFirst().bytes().size();
    taken++;
    return entries.removeFirst();
  }
}
