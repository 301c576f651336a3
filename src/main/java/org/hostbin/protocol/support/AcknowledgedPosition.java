package org.hostbin.protocol.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import org.hostbin.transfer.TransferContext;

/** Turns the link's count of acknowledged bytes into a sender's position in its file. */
public final class AcknowledgedPosition {
  /** Once the link has acknowledged {@code linkBytes}, the receiver has {@code position}. */
  private record Checkpoint(long linkBytes, long position) {}

  private final TransferContext context;
  private final Deque<Checkpoint> pending = new ArrayDeque<>();

  public AcknowledgedPosition(TransferContext context) {
    this.context = context;
  }

  /**
   * Records that the receiver will be at {@code position} once all bytes sent so far are
   * acknowledged.
   */
  public void add(long position) {
    pending.add(new Checkpoint(context.sentBytes(), position));
  }

  /** The furthest position acknowledged since the last call, if any. */
  public OptionalLong takeAcknowledged() {
    OptionalLong reached = OptionalLong.empty();
    while (!pending.isEmpty() && pending.getFirst().linkBytes() <= context.acknowledgedBytes()) {
      reached = OptionalLong.of(pending.removeFirst().position());
    }
    return reached;
  }

  public boolean isEmpty() {
    return pending.isEmpty();
  }

  public void clear() {
    pending.clear();
  }
}
