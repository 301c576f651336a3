package org.hostbin.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.hostbin.settings.Config;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that names the download folder. */
final class FolderOption {
  @Option(names = "--dir", paramLabel = "DIR", description = "The folder that files go into.")
  private @Nullable Path dir;

  Optional<Path> find(Config config) {
    return Optional.ofNullable(dir).or(config::dir);
  }

  Path resolve(Config config) {
    return find(config)
        .orElseThrow(
            () -> Failure.usage("no folder given. Use --dir, or set 'dir' in the settings."));
  }
}
