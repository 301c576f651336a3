package org.hostbin.serve;

import java.io.IOException;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.support.ForwardingFile;
import org.hostbin.transfer.IncomingFile;

/** A file that cannot grow past the room set aside for it, and gives that back when it ends. */
final class LimitedFile extends ForwardingFile {
  private final long limit;
  private final boolean resumable;
  private final Consumer<LimitedFile> onEnd;

  LimitedFile(IncomingFile file, long limit, boolean resumable, Consumer<LimitedFile> onEnd) {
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
      super.keep();
    } else {
      discard();
    }
  }

  @Override
  protected void ended(boolean committed) {
    onEnd.accept(this);
  }
}
