package org.hostbin.testing;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A disk in memory, with the names, letter case and attributes of one system. */
public enum FileSystemRules {
  LINUX(Configuration.unix().toBuilder().setAttributeViews("unix").build()),
  MACOS(Configuration.osX().toBuilder().setAttributeViews("unix").build()),
  WINDOWS(Configuration.windows().toBuilder().setAttributeViews("basic", "dos").build());

  @SuppressWarnings("ImmutableEnumChecker")
  private final Configuration configuration;

  FileSystemRules(Configuration configuration) {
    this.configuration = configuration;
  }

  public Path newFolder() throws IOException {
    return Files.createDirectory(Jimfs.newFileSystem(configuration).getPath("in").toAbsolutePath());
  }
}
