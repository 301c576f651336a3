package org.hostbin.files;

import java.io.IOException;
import java.nio.file.Path;
import org.hostbin.protocol.support.EarlierVersions;

/** A finished file in the download folder, as an earlier version of one that is on offer. */
record StoredVersion(Path path) implements EarlierVersions.Version {
  @Override
  public <T> T read(EarlierVersions.Reader<T> reader) throws IOException {
    try (SourceFile file = new SourceFile(path)) {
      return reader.read(file);
    }
  }
}
