package org.hostbin.transfer;

import java.time.Instant;
import org.hostbin.data.FileBytes;

/** A file to send. */
public interface OutgoingFile extends FileBytes {
  /** Without a folder. */
  String name();

  Instant modified();

  /** Whether it is sent in the text mode of MacBinary, which pads with zeros. */
  default boolean isText() {
    return false;
  }

  static OutgoingFile of(String name, Instant modified, FileBytes content) {
    return new NamedContent(name, modified, content, false);
  }

  static OutgoingFile ofText(String name, Instant modified, FileBytes content) {
    return new NamedContent(name, modified, content, true);
  }
}
