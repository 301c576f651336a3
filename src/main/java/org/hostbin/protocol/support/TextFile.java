package org.hostbin.protocol.support;

import java.io.IOException;
import java.time.Instant;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;

/** Marks a file as text, which XMODEM ends with Ctrl-Z and MacTerminal pads with zeros. */
public record TextFile(OutgoingFile file) implements OutgoingFile {
  @Override
  public String name() {
    return file.name();
  }

  @Override
  public String path() {
    return file.path();
  }

  @Override
  public Instant modified() {
    return file.modified();
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public Bytes read(long position, int count) throws IOException {
    return file.read(position, count);
  }

  @Override
  public void refresh() throws IOException {
    file.refresh();
  }
}
