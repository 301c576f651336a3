package org.hostbin.transfer;

import java.io.IOException;
import java.time.Instant;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * A file to send. It is read more than once, on the thread of the listener and of all transfers.
 */
public interface OutgoingFile extends FileBytes {
  /** Without a folder. A protocol may have to shorten or change it. */
  String name();

  /**
   * Where another hostbin stores it inside its download folder, with {@code /} between the parts
   * and {@link #name} as the last. At most 32 parts and 1024 bytes of UTF-8. Other programs get
   * only the name.
   */
  default String path() {
    return name().replace('/', '_');
  }

  /** The date that the receiver gives it, where the protocol carries one. */
  Instant modified();

  /**
   * Is called before each attempt. A file that may have changed since the last one takes on its new
   * size, date and content here.
   */
  default void refresh() throws IOException {}

  /** A file whose content is read as it is needed. */
  static OutgoingFile of(String name, Instant modified, FileBytes content) {
    return new NamedContent(name, modified, content);
  }

  /** A file that is held in memory. */
  static OutgoingFile of(String name, Instant modified, Bytes content) {
    return of(name, modified, FileViews.of(content));
  }
}
