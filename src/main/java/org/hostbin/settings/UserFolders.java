package org.hostbin.settings;

import com.google.common.base.Strings;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** Where the operator's files are on this system, given its environment variables. */
public record UserFolders(Map<String, String> environment, String osName) {
  public Path defaultConfigFile() {
    Path base;
    if (osName.startsWith("Windows")) {
      base = variable("APPDATA").orElse(home());
    } else {
      String underHome = osName.startsWith("Mac") ? "Library/Application Support" : ".config";
      base = variable("XDG_CONFIG_HOME").orElse(home().resolve(underHome));
    }
    return base.resolve("hostbin").resolve("config.toml");
  }

  /** Expands a leading {@code ~}, which no shell does in a settings file or after {@code =}. */
  public Path expand(String path) {
    return path.matches("(?s)~([/\\\\].*)?")
        ? home().resolve(path.substring(Math.min(2, path.length())))
        : Path.of(path);
  }

  /** Like {@link #expand}, for text that need not be a path, such as a port or a profile. */
  public String expandText(String text) {
    return text.matches("(?s)~[/\\\\].*") ? expand(text).toString() : text;
  }

  private Path home() {
    return variable("HOME").orElse(Path.of(System.getProperty("user.home")));
  }

  private Optional<Path> variable(String name) {
    return Optional.ofNullable(Strings.emptyToNull(environment.get(name))).map(Path::of);
  }
}
