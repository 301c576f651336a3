package org.hostbin.transfer;

import java.time.Instant;

/** A file to send. */
public interface OutgoingFile extends FileBytes {
  /** Without a folder. */
  String name();

  Instant modified();
}
