package org.hostbin.job;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.hostbin.data.Bytes;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.jspecify.annotations.Nullable;

/** Passes the operator's lines to a job's connection, and keeps them while the job has none. */
public final class TypedLines implements Listener {
  /** Whoever types more than this has to wait, so that a pipe cannot fill the memory. */
  private static final int MAX_WAITING = 100;

  private final BlockingQueue<Bytes> lines = new ArrayBlockingQueue<>(MAX_WAITING);
  private @Nullable Connection current;
  private Runnable onFirstLine;

  /** {@code onFirstLine} runs when a connection has taken the first line. */
  public TypedLines(Runnable onFirstLine) {
    this.onFirstLine = onFirstLine;
  }

  /** Any thread may call it. Follow it with {@link #pass} on the station's. */
  public void add(String line) {
    Bytes.ofUtf8(line)
        .split(Connection.MAX_LINE_BYTES)
        .forEach(part -> Uninterruptibles.putUninterruptibly(lines, part));
  }

  public int waiting() {
    return lines.size();
  }

  /** Gives the connection as many lines as it takes. */
  public void pass() {
    while (current != null && !lines.isEmpty() && current.sendLine(lines.element())) {
      lines.remove();
      onFirstLine.run();
      onFirstLine = () -> {};
    }
  }

  @Override
  public void connected(Connection connection) {
    // A link from before the program started becomes the job's only if a file flows on it.
    current = connection.isInherited() ? current : connection;
    pass();
  }

  @Override
  public void progress(Connection connection, Progress progress) {
    current = connection;
    pass();
  }

  @Override
  public void idle(Connection connection) {
    pass();
  }
}
