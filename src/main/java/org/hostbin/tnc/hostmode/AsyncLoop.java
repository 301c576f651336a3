package org.hostbin.tnc.hostmode;

import java.util.Iterator;
import java.util.function.BiConsumer;

/** A loop whose steps each wait for a reply from the TNC, without blocking the thread. */
final class AsyncLoop {
  private AsyncLoop() {}

  /** Gives each item to {@code body}, which runs its second argument when it has finished. */
  static <T> void each(Iterator<T> items, BiConsumer<T, Runnable> body, Runnable done) {
    if (items.hasNext()) {
      body.accept(items.next(), () -> each(items, body, done));
    } else {
      done.run();
    }
  }
}
