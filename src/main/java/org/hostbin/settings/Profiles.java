package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.hostbin.bytes.Bytes;
import org.hostbin.hostmode.TncProfile;
import org.hostbin.hostmode.wire.Request;

/** Finds TNC profiles: those in the jar by name, and the operator's own by path. */
public final class Profiles {
  /** The profile that supplies every value another leaves out. */
  public static final String GENERIC = "generic";

  /** Not a TNC at all, so it has no file. */
  public static final String DIRECT = "direct";

  public static final List<String> BUNDLED = List.of(GENERIC, "thefirmware", "builtin");

  static final int MIN_BAUD = 50;
  static final int MAX_BAUD = 4_000_000;

  private Profiles() {}

  /** Whether the text is meant as a file, as opposed to the name of a bundled profile. */
  public static boolean isPath(String nameOrFile) {
    return nameOrFile.matches("(?s).*[./\\\\].*");
  }

  public static TncProfile load(String nameOrFile) throws SettingsException {
    String name = Ascii.toLowerCase(nameOrFile.strip());
    if (BUNDLED.contains(name)) {
      return read(name, bundled(name));
    } else if (isPath(nameOrFile) || new File(nameOrFile).isFile()) {
      return read(nameOrFile, TomlSection.read(Path.of(nameOrFile)));
    }
    throw new SettingsException(noSuchProfile(nameOrFile));
  }

  /** Throws {@link IllegalArgumentException} with a message for the operator. */
  static String knownName(String text) {
    String name = Ascii.toLowerCase(text.strip());
    checkArgument(BUNDLED.contains(name) || name.equals(DIRECT), "%s", noSuchProfile(text));
    return name;
  }

  private static String noSuchProfile(String name) {
    return "there is no profile '%s'. Use %s, %s, or the path of a .toml file."
        .formatted(name, String.join(", ", BUNDLED), DIRECT);
  }

  private static TomlSection bundled(String name) throws SettingsException {
    try (InputStream in = Profiles.class.getResourceAsStream("profiles/" + name + ".toml")) {
      return TomlSection.read("profile " + name, requireNonNull(in));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private interface Key<T> {
    Optional<T> in(TomlSection section) throws SettingsException;
  }

  private record Layers(TomlSection own, TomlSection generic) {
    <T> T get(Key<T> key) throws SettingsException {
      Optional<T> value = key.in(own);
      return value.isPresent() ? value.get() : key.in(generic).orElseThrow();
    }
  }

  private static TncProfile read(String name, TomlSection own) throws SettingsException {
    Layers layers = new Layers(own, bundled(GENERIC));
    TncProfile profile =
        new TncProfile(
            name,
            own.text("description").orElse(""),
            own.text("tested").orElse(""),
            layers.get(s -> s.number("baud", MIN_BAUD, MAX_BAUD)),
            layers.get(s -> s.parsed("entry", Profiles::entryBytes)),
            layers.get(s -> s.number("max-channels", 1, 254)),
            layers.get(s -> s.flag("extended-poll")),
            layers.get(s -> s.number("frame-bytes", 16, Request.MAX_BODY_BYTES)),
            layers.get(s -> s.number("buffer-reserve", 0, 100_000)),
            layers.get(s -> s.flag("arm-retry-timer")),
            layers.get(s -> s.commands("setup")));
    own.rejectUnknownKeys();
    return profile;
  }

  private static Bytes entryBytes(String text) {
    checkArgument(
        text.matches("[\\x00-\\xff]{1,256}"), "it must be 1 to 256 characters, each up to \\u00ff");
    return Bytes.ofLatin1(text);
  }
}
