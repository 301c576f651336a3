package org.hostbin.transfer;

import java.io.IOException;
import java.time.Instant;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** A file to send that is not simply one on disk. */
record NamedContent(String name, Instant modified, FileBytes content) implements OutgoingFile {
  @Override
  public long size() {
    return content.size();
  }

  @Override
  public Bytes read(long position, int count) throws IOException {
    return content.read(position, count);
  }
}
