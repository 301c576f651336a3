package org.hostbin.protocol.support;

import java.io.IOException;
import java.util.List;
import org.hostbin.data.FileBytes;
import org.hostbin.transfer.IncomingFile;

/**
 * An {@link IncomingFile} that can read the finished files of its name. If the file on offer is one
 * of them with more added, only the new end has to be sent.
 */
public interface EarlierVersions {
  /** Reads a file that is open only during the call. */
  interface Reader<T> {
    T read(FileBytes version) throws IOException;
  }

  /** A file of somebody else's making has none. */
  static List<Version> of(IncomingFile file) {
    return file instanceof EarlierVersions versions ? versions.earlierVersions() : List.of();
  }

  /** Those that are shorter than the file on offer, the longest first. */
  List<Version> earlierVersions();

  /** One finished file. It is never changed. */
  interface Version {
    <T> T read(Reader<T> reader) throws IOException;
  }
}
