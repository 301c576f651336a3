package org.hostbin.protocol.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import org.hostbin.transfer.TransferContext;

/** Turns the link's count of acknowledged bytes into a sender's position in its file. */
public final class AcknowledgedPosition {
  /** Once the link has acknowledged {@code linkBytes}, the receiver has {@code position}. */
  private record Mark(long linkBytes, long position) {}

  private final TransferContext context;
  private final Deque<Mark> waiting = new ArrayDeque<>();

  public AcknowledgedPosition(TransferContext context) {
    this.context = context;
  }

  /** All that has been sent so far brings the receiver to {@code position}. */
  public void add(long position) {
    waiting.add(new Mark(context.sentBytes(), position));
  }

  /** The furthest position acknowledged since the last call, if any. */
  public OptionalLong takeAcknowledged() {
    OptionalLong reached = OptionalLong.empty();
    while (!waiting.isEmpty() && waiting.getFirst().linkBytes() <= context.acknowledgedBytes()) {
      reached = OptionalLong.of(waiting.removeFirst().position());
    }
    return reached;
  }

  public boolean isEmpty() {
    return waiting.isEmpty();
  }

  public void clear() {
    waiting.clear();
  }
}
