package org.hostbin.cli.options;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import picocli.CommandLine;

/** Reads the version that the build wrote. */
public final class BuildVersion implements CommandLine.IVersionProvider {
  @Override
  public String[] getVersion() throws IOException {
    Properties build = new Properties();
    try (InputStream in =
        BuildVersion.class.getResourceAsStream("/org/hostbin/cli/build.properties")) {
      build.load(requireNonNull(in));
    }
    return new String[] {"hostbin " + build.getProperty("version")};
  }
}
