package org.hostbin.protocol.support;

import java.io.IOException;
import java.time.Instant;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.transfer.OutgoingFile;

/** A file that is sent in the text mode of MacBinary, in which XMODEM pads with zeros. */
public record TextFile(String name, Instant modified, FileBytes content) implements OutgoingFile {
  @Override
  public long size() {
    return content.size();
  }

  @Override
  public Bytes read(long position, int count) throws IOException {
    return content.read(position, count);
  }
}
