package org.hostbin.cli.options;

import java.nio.file.Path;
import java.util.Optional;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.settings.Config;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that names the download folder. */
public final class FolderOption {
  @Option(names = "--dir", paramLabel = "DIR", description = "The folder that files go into.")
  private @Nullable Path dir;

  public Optional<Path> find(Config config) {
    return Optional.ofNullable(dir).or(config::dir);
  }

  public Path resolve(Config config) {
    return find(config)
        .orElseThrow(
            () ->
                CommandFailure.usage("no folder given. Use --dir, or set 'dir' in the settings."));
  }
}
