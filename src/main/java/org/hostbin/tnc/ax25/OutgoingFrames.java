package org.hostbin.tnc.ax25;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;

/**
 * The I frames of a link that the peer has not acknowledged, and what is known of each. They are in
 * the order of their numbers, from V(A): first those that have been sent, then those that have not.
 */
final class OutgoingFrames {
  /** What is known of a frame. */
  enum Fate {
    UNSENT,
    UNKNOWN,
    MISSING,
    /** Acknowledged, or thought to be held by the peer behind a gap. */
    ARRIVED
  }

  /** One I frame. */
  static final class Entry {
    final int pid;
    final Bytes info;

    /** The data that the peer has once it has this frame; empty for all segments but the last. */
    final Bytes completes;

    Fate fate = Fate.UNSENT;
    int transmissions;

    private Entry(int pid, Bytes info, Bytes completes) {
      this.pid = pid;
      this.info = info;
      this.completes = completes;
    }

    private static Entry whole(Bytes data) {
      return new Entry(Frame.PID_NO_LAYER_3, data, data);
    }

    boolean isUnfinishedSegment() {
      return pid == Segments.PID && completes.isEmpty();
    }

    boolean isDue() {
      return fate == Fate.UNSENT || fate == Fate.MISSING;
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private long acknowledgedFrames;
  private long acknowledgedBytes;

  void add(Bytes data) {
    entries.add(Entry.whole(data));
  }

  List<Entry> all() {
    return Collections.unmodifiableList(entries);
  }

  /** The frames that have gone out at least once, and so may be acknowledged or asked for. */
  List<Entry> sent() {
    int count = 0;
    while (count < entries.size() && entries.get(count).fate != Fate.UNSENT) {
      count++;
    }
    return List.copyOf(entries.subList(0, count));
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  long acknowledgedBytes() {
    return acknowledgedBytes;
  }

  int numberAt(int index, int modulus) {
    return (int) ((acknowledgedFrames + index) % modulus);
  }

  /** Whether this N(R) was right not long ago. Modulo 8 has too few numbers to tell. */
  boolean wasValidNr(int number, int modulus) {
    return modulus > 8
        && modulus - indexOf(number, modulus) <= Math.min(Xid.MAX_WINDOW, acknowledgedFrames);
  }

  int indexOf(int number, int modulus) {
    return Math.floorMod(number - acknowledgedFrames, modulus);
  }

  /** Drops the first {@code count} frames, which the peer has taken in order. */
  void acknowledge(int count) {
    for (Entry entry : entries.subList(0, count)) {
      entry.fate = Fate.ARRIVED;
      acknowledgedBytes += entry.completes.size();
    }
    entries.subList(0, count).clear();
    acknowledgedFrames += count;
  }

  /**
   * Queues the data from the frame at {@code index} on again, in frames of at most {@code
   * maxBytes}. The numbers that it was sent under stay in use, for empty frames, as the peer has
   * agreed.
   */
  void recut(int index, int maxBytes) {
    int skipped = sent().size() - index;
    List<Bytes> waiting = removeFrom(index);
    for (int i = 0; i < skipped; i++) {
      add(Bytes.EMPTY);
      entries.get(entries.size() - 1).fate = Fate.ARRIVED;
    }
    if (index == 0) {
      acknowledge(skipped);
    }
    for (Bytes data : waiting) {
      entries.addAll(
          data.size() <= maxBytes ? List.of(Entry.whole(data)) : segmentsOf(data, maxBytes));
    }
  }

  /** Replaces a frame that has not been sent, and is not a segment, by two segments. */
  void split(int index) {
    Bytes data = entries.remove(index).info;
    entries.addAll(index, segmentsOf(data, data.size() / 2 + 2));
  }

  private static List<Entry> segmentsOf(Bytes data, int maxBytes) {
    List<Bytes> segments = Segments.cut(data, maxBytes);
    return IntStream.rangeClosed(1, segments.size())
        .mapToObj(
            n ->
                new Entry(
                    Segments.PID, segments.get(n - 1), n == segments.size() ? data : Bytes.EMPTY))
        .toList();
  }

  private List<Bytes> removeFrom(int index) {
    List<Entry> removed = entries.subList(index, entries.size());
    List<Bytes> data =
        removed.stream().map(entry -> entry.completes).filter(whole -> !whole.isEmpty()).toList();
    removed.clear();
    return data;
  }

  /** Starts again at number 0, with every frame unsent. */
  void renumber() {
    removeFrom(0).forEach(this::add);
    acknowledgedFrames = 0;
  }

  /** Gives up every frame. Their bytes count as acknowledged, so that the totals stay in step. */
  void discardAll() {
    acknowledge(entries.size());
  }
}
