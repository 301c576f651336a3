package org.hostbin.tnc.ax25;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.hostbin.data.Bytes;

/**
 * The receiving half of a link. It puts I frames in order, holds at most a window of them behind a
 * gap, and builds the S frames that tell the peer what is missing.
 */
final class IncomingFrames {
  private final LinkAddress address;
  private final Negotiation negotiation;
  private final PlainDataFilter plainData;

  /** Frames that came early, by how many frames precede them on the link. */
  private final NavigableMap<Long, Frame> held = new TreeMap<>();

  private long inOrderCount;

  /**
   * Gaps before this count have been asked for, and are asked for again only in answer to a poll.
   */
  private long requestedUpTo;

  /** A frame has been dropped for being out of order, and the expected one has not come since. */
  private boolean droppedSinceAnswer;

  IncomingFrames(LinkAddress address, Negotiation negotiation, PlainDataFilter plainData) {
    this.address = address;
    this.negotiation = negotiation;
    this.plainData = plainData;
  }

  /** V(R), the number of the frame that is expected next. */
  int vr() {
    return numberOf(inOrderCount);
  }

  private int numberOf(long count) {
    return (int) (count % address.modulus());
  }

  boolean hasGap() {
    return droppedSinceAnswer || !held.isEmpty();
  }

  void accept(Frame frame) {
    int ahead = Math.floorMod(frame.control().ns() - vr(), address.modulus());
    if (ahead == 0) {
      droppedSinceAnswer = false;
      held.put(inOrderCount, frame);
      deliverInOrder();
    } else if (!negotiation.isSelective()) {
      noteDropped();
    } else if (ahead < Xid.MAX_WINDOW) {
      held.putIfAbsent(inOrderCount + ahead, frame);
    }
  }

  private void deliverInOrder() {
    for (Frame next = held.remove(inOrderCount); next != null; next = held.remove(inOrderCount)) {
      inOrderCount++;
      plainData.accept(next.pid(), next.info());
    }
  }

  /** Has the next answer ask for everything from V(R) on. */
  void noteDropped() {
    droppedSinceAnswer = true;
  }

  /**
   * Takes the frames from number {@code from} to before {@code end} as empty, since the peer will
   * send their data again in later ones. A copy of the old frames that still comes is then ignored.
   */
  void skip(int from, int end) {
    long first = countOf(from);
    long last = countOf(end);
    if (first == inOrderCount) {
      plainData.discardUnfinishedFrame();
    }
    for (long count = first; count < last; count++) {
      held.put(count, address.information(0, 0, false, Frame.PID_NO_LAYER_3, Bytes.EMPTY));
    }
    deliverInOrder();
  }

  /** A number that V(R) has passed counts as V(R). */
  private long countOf(int number) {
    int ahead = Math.floorMod(number - vr(), address.modulus());
    return inOrderCount + (ahead <= Xid.MAX_WINDOW ? ahead : 0);
  }

  /** The S frames that acknowledge what has come and ask for the rest. */
  List<Frame> answer(boolean isFinal) {
    if (!held.isEmpty()) {
      return selectiveAnswer(isFinal);
    }
    // A second REJ for the same gap would have the peer send everything a third time.
    boolean rejects = droppedSinceAnswer && (isFinal || requestedUpTo <= inOrderCount);
    droppedSinceAnswer = false;
    requestedUpTo = rejects ? inOrderCount + 1 : requestedUpTo;
    return List.of(
        address.answer(rejects ? FrameType.REJ : FrameType.RR, vr(), isFinal, Bytes.EMPTY));
  }

  /**
   * Only an SREJ with the F bit acknowledges the frames before it, so any other needs an RR too.
   */
  private List<Frame> selectiveAnswer(boolean isFinal) {
    long end = held.lastKey() + 1;
    List<Integer> missing = new ArrayList<>();
    for (long count = Math.max(inOrderCount, isFinal ? 0 : requestedUpTo); count < end; count++) {
      if (!held.containsKey(count)) {
        missing.add(numberOf(count));
      }
    }
    requestedUpTo = end;
    droppedSinceAnswer = false;
    if (isFinal && negotiation.peerIsHostbin()) {
      // A hostbin reads the last number as "and all from here on", and so learns of a lost tail
      // too.
      missing.add(numberOf(end));
    }
    List<Frame> frames = new ArrayList<>();
    if (!isFinal) {
      frames.add(address.answer(FrameType.RR, vr(), false, Bytes.EMPTY));
    }
    int perFrame = negotiation.reject() == Xid.Reject.MULTIPLE ? Xid.MAX_WINDOW + 1 : 1;
    for (List<Integer> numbers : Lists.partition(missing, perFrame)) {
      Bytes further = Bytes.of(numbers.stream().skip(1).mapToInt(number -> number << 1).toArray());
      frames.add(address.answer(FrameType.SREJ, numbers.get(0), frames.isEmpty(), further));
    }
    return frames;
  }

  /**
   * The numbers that an SREJ asks for: its N(R), then one for each byte of its information field.
   * Two bytes with their lowest bit set are the first and last of a span.
   */
  static List<Integer> requestedBy(Frame srej) {
    int shift = srej.control().extended() ? 1 : 5;
    int modulus = 256 >> shift;
    Bytes list = srej.info().take(Xid.MAX_WINDOW + 1L);
    Set<Integer> numbers = new LinkedHashSet<>(List.of(srej.control().nr()));
    for (int i = 0; i < list.size(); i++) {
      int first = list.at(i) >> shift;
      boolean isSpan = (list.at(i) & 1) == 1 && i + 1 < list.size();
      int last = isSpan ? list.at(++i) >> shift : first;
      for (int n = 0; n <= Math.floorMod(last - first, modulus); n++) {
        numbers.add((first + n) % modulus);
      }
    }
    return List.copyOf(numbers);
  }
}
