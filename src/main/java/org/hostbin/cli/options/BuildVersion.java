package org.hostbin.cli.options;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import picocli.CommandLine;

/** Reads hostbin's version from {@code build.properties}, which Maven fills in. */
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
