package org.hostbin.transfer;

import java.io.IOException;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * A file being received, which nobody else sees yet. It must end with one of {@link #commit},
 * {@link #keep} or {@link #discard}; after that only {@link #name} and {@link #size} may be asked.
 *
 * <p>It belongs to the thread of its {@link Transfer}. Only hostbin implements this interface, and
 * later releases may add to it.
 */
public interface IncomingFile extends FileBytes {
  /** The offered name, made safe. */
  String name();

  /** Stores bytes so that they survive the end of the process. Fails if there is no room. */
  void write(long position, Bytes bytes) throws IOException;

  /** Drops what lies beyond {@code size}, if anything. */
  void truncate(long size) throws IOException;

  /** The same file, as far as its name, length and #BIN# CRC tell, if it was received before. */
  Optional<FinishedCopy> finishedCopy();

  /**
   * Whether a sender that cannot prove the fragment may be asked to resume: not for a file that was
   * taken automatically, and never again after {@link #noteResumeIgnored}.
   */
  boolean mayResume();

  /** Remembers that the sender offered to resume and then did not. */
  void noteResumeIgnored() throws IOException;

  /**
   * Makes the file durable and visible, without replacing another, and returns the name it got.
   * Check the file before this, and tell the sender after it. After a failure it can still be kept.
   */
  String commit() throws IOException;

  /** Leaves what has arrived for a later attempt. */
  void keep();

  /** Deletes what has arrived. */
  void discard();
}
