package org.hostbin.transfer.bin;

import org.hostbin.bytes.Bytes;
import org.hostbin.transfer.TransferContext;

/**
 * Passes over the data of a file we do not want, so that its bytes are never read as text or
 * commands. The receiver's timer ends it if the sender stops early.
 */
final class Discard {
  private final TransferContext context;
  private long remaining;
  private boolean mayHaveStopped;

  /** {@code mayHaveStopped}: no data has been seen yet, so the next thing may be another header. */
  Discard(TransferContext context, long remaining, boolean mayHaveStopped) {
    this.context = context;
    this.remaining = remaining;
    this.mayHaveStopped = mayHaveStopped;
  }

  void received(Bytes frame) {
    if (mayHaveStopped && frame.latin1().matches("(?is)\\r?#BIN#\\d.*")) {
      context.release(frame);
    } else if (frame.size() >= remaining) {
      context.release(frame.drop(remaining));
    } else {
      mayHaveStopped &= frame.latin1().isBlank();
      remaining -= frame.size();
      context.setTimer(Elements.longPause(context));
    }
  }
}
