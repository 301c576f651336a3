package org.hostbin.protocol.support;

import java.io.IOException;
import java.time.Instant;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;

/** An outgoing file that delegates every call to another, for records that change a few. */
public interface ForwardingOutgoingFile extends OutgoingFile {
  OutgoingFile file();

  @Override
  default String name() {
    return file().name();
  }

  @Override
  default String path() {
    return file().path();
  }

  @Override
  default Instant modified() {
    return file().modified();
  }

  @Override
  default long size() {
    return file().size();
  }

  @Override
  default Bytes read(long position, int count) throws IOException {
    return file().read(position, count);
  }

  @Override
  default void refresh() throws IOException {
    file().refresh();
  }
}
