package org.hostbin.tnc.builtin;

import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;

/**
 * A link's I frames from V(A), the oldest unacknowledged one: first those in flight, then those not
 * yet sent.
 */
final class SendQueue {
  private final Deque<Bytes> frames = new ArrayDeque<>();
  private int va;
  private int inFlight;

  /**
   * How many of the frames have gone out at least once, and so may be acknowledged. It can exceed
   * {@code inFlight} after a rewind.
   */
  private int transmitted;

  void add(Bytes info) {
    frames.add(info);
  }

  Collection<Bytes> all() {
    return Collections.unmodifiableCollection(frames);
  }

  int bytes() {
    return frames.stream().mapToInt(Bytes::size).sum();
  }

  boolean isEmpty() {
    return frames.isEmpty();
  }

  int inFlight() {
    return inFlight;
  }

  int vs() {
    return (va + inFlight) % 8;
  }

  void startBurst(int window) {
    inFlight = Math.min(window, frames.size());
  }

  /** Numbers the frames in flight for transmission. */
  List<Frame> burst(Callsign source, Route route, int nr, boolean pollWithLast) {
    List<Frame> burst = new ArrayList<>();
    for (Bytes info : Iterables.limit(frames, inFlight)) {
      ControlField control = ControlField.information((va + burst.size()) % 8, nr);
      boolean polls = pollWithLast && burst.size() == inFlight - 1;
      burst.add(Frame.command(source, route, polls ? control.withPoll() : control, info));
    }
    transmitted = Math.max(transmitted, inFlight);
    return burst;
  }

  boolean isValidNr(int nr) {
    return Math.floorMod(nr - va, 8) <= transmitted;
  }

  /** Drops the frames before {@code nr}, and says whether there were any. */
  boolean acknowledge(int nr) {
    int count = Math.floorMod(nr - va, 8);
    for (int i = 0; i < count; i++) {
      frames.removeFirst();
    }
    va = nr;
    inFlight = Math.max(0, inFlight - count);
    transmitted -= count;
    return count > 0;
  }

  /** Makes the frames in flight unsent again. */
  void rewind() {
    inFlight = 0;
  }

  /**
   * Restarts the sequence numbers at 0. The frames stay queued, which is why a link reset can
   * deliver one twice.
   */
  void renumber() {
    va = 0;
    inFlight = 0;
    transmitted = 0;
  }
}
