package org.hostbin.transfer;

import java.io.IOException;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * A file being received. It ends with one of {@link #commit}, {@link #keep} or {@link #discard}.
 */
public interface IncomingFile extends FileBytes {
  /** The offered name, made safe. */
  String name();

  void write(long position, Bytes bytes) throws IOException;

  void truncate(long size) throws IOException;

  /** The same file, as far as its name, length and checksum tell, if it was received before. */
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
   * After a failure it can still be kept.
   */
  String commit() throws IOException;

  /** Leaves what has arrived for a later attempt. */
  void keep();

  void discard();
}
