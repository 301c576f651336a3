package org.hostbin.station;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Predicate;
import org.hostbin.data.Bytes;

/** The operator's lines, waiting for a moment when they can be sent. */
public final class TypedLines {
  /** Whoever types more than this has to wait, so a pipe cannot fill the memory. */
  private static final int MAX_WAITING = 100;

  private final BlockingQueue<Bytes> lines = new ArrayBlockingQueue<>(MAX_WAITING);

  /** May be called from any thread; follow it with {@link Job#linesTyped} on the station's. */
  public void add(String line) {
    Uninterruptibles.putUninterruptibly(lines, Bytes.ofUtf8(line));
  }

  public int waiting() {
    return lines.size();
  }

  /** Offers the lines in order, and keeps them from the first that {@code sender} declines. */
  void sendWith(Predicate<Bytes> sender) {
    for (Bytes line = lines.peek(); line != null && sender.test(line); line = lines.peek()) {
      lines.remove();
    }
  }
}
