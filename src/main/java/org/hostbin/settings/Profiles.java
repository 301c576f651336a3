package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.TncProfile;

/** Finds TNC profiles: those in the jar by name, and the operator's own by path. */
public final class Profiles {
  /** The profile that supplies every value another leaves out. */
  public static final String GENERIC = "generic";

  /** Selects no TNC: the port itself is the link. This name has no profile file. */
  public static final String DIRECT = "direct";

  /** Selects the telnet port of a BBS or node in place of a TNC. It has no profile file either. */
  public static final String TELNET = "telnet";

  /** Selects the profile that fits, once the TNC has been identified. See {@link ProfileChoice}. */
  public static final String AUTO = "auto";

  public static final String KISS = "kiss";
  public static final String AGW = "agw";

  public static final String BUILT_IN = "builtin";

  /** The profiles in the jar. If two match a TNC, the later is the more specific. */
  public static final List<String> BUNDLED =
      List.of(
          GENERIC,
          "kiss",
          "kenwood",
          "agw",
          "wa8ded",
          "thefirmware",
          "tfkiss",
          "scs-tracker",
          "scs-ptc",
          "linbpq",
          "xrouter",
          "axloratnc",
          BUILT_IN);

  private Profiles() {}

  /** Whether the text is meant as a file, as opposed to the name of a bundled profile. */
  static boolean isPath(String nameOrFile) {
    return nameOrFile.matches("(?s).*[./\\\\].*");
  }

  public static boolean isTelnet(String name) {
    return Ascii.equalsIgnoreCase(name.strip(), TELNET);
  }

  public static Profile load(String nameOrFile) throws SettingsException {
    return load(nameOrFile, ProfileChanges.NONE);
  }

  public static Profile load(String nameOrFile, ProfileChanges changes) throws SettingsException {
    List<TomlSection> inheritanceChain = inheritanceChain(nameOrFile);
    LayeredTables layers = layers(changes, inheritanceChain);
    Profile profile =
        new ProfileReader(layers, layers).read(nameOf(nameOrFile), inheritanceChain.get(0));
    for (TomlSection table : changes.tables) {
      table.rejectUnknownKeys(
          (table.isFromFile() ? KeyAdvice.SETTINGS_FILE : KeyAdvice.SINGLE_KEY)::about);
    }
    for (TomlSection table : inheritanceChain) {
      table.rejectUnknownKeys(KeyAdvice.PROFILE_FILE::about);
    }
    return profile;
  }

  private static LayeredTables layers(ProfileChanges changes, List<TomlSection> profile) {
    return new LayeredTables(Stream.concat(changes.tables.stream(), profile.stream()).toList());
  }

  /** The window, timers and frame size of a profile, as commands for the built-in TNC. */
  public static TncProfile forBuiltInTnc(String nameOrFile) throws SettingsException {
    return forBuiltInTnc(nameOrFile, ProfileChanges.NONE);
  }

  public static TncProfile forBuiltInTnc(String nameOrFile, ProfileChanges changes)
      throws SettingsException {
    load(nameOrFile, changes);
    List<TomlSection> builtIn = inheritanceChain(BUILT_IN);
    return new ProfileReader(
            layers(changes, inheritanceChain(nameOrFile)), new LayeredTables(builtIn))
        .read(BUILT_IN, builtIn.get(0))
        .tnc();
  }

  /** The set-up commands that the changes alone make, in the units of a bundled profile. */
  static List<String> commandsFor(ProfileChanges changes, String name) throws SettingsException {
    List<TomlSection> profile = inheritanceChain(name);
    return new ProfileReader(layers(changes, inheritanceChain(GENERIC)), layers(changes, profile))
        .read(name, profile.get(0))
        .tnc()
        .setup();
  }

  /** The name of the bundled profile that suits a TNC best. */
  public static String suggest(TncInfo info) throws SettingsException {
    for (String name : Lists.reverse(BUNDLED)) {
      if (load(name).matches(info)) {
        return name;
      }
    }
    return GENERIC;
  }

  private static String nameOf(String nameOrFile) {
    String name = Ascii.toLowerCase(nameOrFile.strip());
    return BUNDLED.contains(name) ? name : nameOrFile;
  }

  /** The profile's own table, then that of the profile it extends, and so on down to generic. */
  static List<TomlSection> inheritanceChain(String nameOrFile) throws SettingsException {
    String name = nameOf(nameOrFile);
    TomlSection own = table(name);
    if (name.equals(GENERIC)) {
      return List.of(own);
    }
    String parent = own.parsed("extends", Profiles::bundledName).orElse(GENERIC);
    return Stream.concat(Stream.of(own), inheritanceChain(parent).stream()).toList();
  }

  private static TomlSection table(String name) throws SettingsException {
    if (BUNDLED.contains(name)) {
      return bundled(name);
    } else if (isPath(name) || new File(name).isFile()) {
      return TomlSection.read(Path.of(name));
    }
    throw new SettingsException(noSuchProfile(name));
  }

  private static String bundledName(String text) {
    String name = nameOf(text);
    checkArgument(
        BUNDLED.contains(name), "'%s' is not one of %s", text, String.join(", ", BUNDLED));
    return name;
  }

  /**
   * Checks that the text names a bundled profile, {@code auto}, {@code direct} or {@code telnet}.
   * Throws {@link IllegalArgumentException} with a message for the operator.
   */
  static String knownName(String text) {
    checkArgument(isKnownName(text), "%s", noSuchProfile(text));
    return Ascii.toLowerCase(text.strip());
  }

  public static boolean isKnownName(String text) {
    String name = Ascii.toLowerCase(text.strip());
    return BUNDLED.contains(name) || List.of(AUTO, DIRECT, TELNET).contains(name);
  }

  private static String noSuchProfile(String name) {
    return "there is no profile '%s'. Use %s, %s, %s, %s, or the path of a .toml file."
        .formatted(name, String.join(", ", BUNDLED), AUTO, DIRECT, TELNET);
  }

  private static TomlSection bundled(String name) throws SettingsException {
    try (InputStream in = Profiles.class.getResourceAsStream("profiles/" + name + ".toml")) {
      return TomlSection.read("profile " + name, requireNonNull(in));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
