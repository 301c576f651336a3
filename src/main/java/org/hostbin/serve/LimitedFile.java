package org.hostbin.serve;

import java.io.IOException;
import java.util.function.BiConsumer;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.ForwardingFile;
import org.hostbin.transfer.IncomingFile;

/** A file that cannot grow past the room set aside for it, and gives that back when it ends. */
final class LimitedFile extends ForwardingFile {
  /** What is left of it when it ends. */
  enum Fate {
    STORED,
    KEPT,
    DISCARDED
  }

  final long limit;
  private final boolean resumable;
  private final BiConsumer<LimitedFile, Fate> onEnd;

  LimitedFile(
      IncomingFile file, long limit, boolean resumable, BiConsumer<LimitedFile, Fate> onEnd) {
    super(file);
    this.limit = limit;
    this.resumable = resumable;
    this.onEnd = onEnd;
  }

  long missingBytes() {
    return Math.max(0, limit - size());
  }

  @Override
  public void write(long position, Bytes bytes) throws IOException {
    if (position + bytes.size() > limit) {
      throw new IOException("there is room for only " + limit + " bytes");
    }
    super.write(position, bytes);
  }

  /** A fragment that nobody can finish would only use up the quota. */
  @Override
  public void keep() {
    if (resumable) {
      onEnd.accept(this, Fate.KEPT);
      super.keep();
    } else {
      discard();
    }
  }

  /** After {@link #keep} this comes second, and only the first report counts. */
  @Override
  protected void ended(boolean committed) {
    onEnd.accept(this, committed ? Fate.STORED : Fate.DISCARDED);
  }
}
