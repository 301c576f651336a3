package org.hostbin.settings;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.hostbin.bbs.Dialects;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.TncCommands;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.tnc.port.SerialLine;

/**
 * The operator's settings file. Each value stands in for the flag of the same name.
 *
 * @param setup TNC commands to send after the profile's
 * @param tnc the table {@code [tnc]}, whose keys replace the profile's
 */
public record Config(
    Optional<Callsign> mycall,
    Optional<String> port,
    Optional<Integer> baud,
    Optional<String> profile,
    Optional<Path> dir,
    Optional<Integer> retries,
    Optional<Integer> timeoutSeconds,
    Optional<ChatMode> chat,
    List<String> setup,
    ProfileChanges tnc,
    Map<Callsign, StationConfig> stations,
    TermConfig term,
    ServeConfig serve,
    Supplier<Dialects> dialects) {
  /** The table {@code [stations.CALL]}: settings for one peer. */
  public record StationConfig(PeerSettings peer, TermConfig term) {}

  /**
   * The default timeout. A full window takes a minute at 300 baud, and may have to be repeated
   * several times.
   */
  public static final Duration DEFAULT_SILENCE_LIMIT = Duration.ofMinutes(5);

  private static final int DEFAULT_RETRIES = 3;

  public static final int MAX_RETRIES = 1000;
  public static final int MAX_TIMEOUT_SECONDS = 86_400;

  /** What applies when there is no file. */
  public static final Config NONE = withOnly(DialectFiles.ONLY_BUNDLED);

  /** For a settings file that does not exist. The operator's dialects beside it still count. */
  public static Config absent(Path file) throws SettingsException {
    return withOnly(DialectFiles.with(file.resolveSibling(DialectFiles.FOLDER)));
  }

  private static Config withOnly(Supplier<Dialects> dialects) {
    return new Config(
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        List.of(),
        ProfileChanges.NONE,
        Map.of(),
        TermConfig.NONE,
        ServeConfig.NONE,
        dialects);
  }

  /** A relative path in the file counts from the file's folder. */
  public static Config read(Path file, UserFolders folders) throws SettingsException {
    Supplier<Dialects> dialects = DialectFiles.with(file.resolveSibling(DialectFiles.FOLDER));
    return read(
        TomlSection.read(file), text -> file.resolveSibling(folders.expand(text)), dialects);
  }

  static Config read(TomlSection toml, Function<String, Path> path, Supplier<Dialects> dialects)
      throws SettingsException {
    Optional<TomlSection> serve = toml.section("serve");
    Optional<TomlSection> term = toml.section("term");
    Config config =
        new Config(
            toml.parsed("mycall", Callsign::parse),
            toml.path("port", Config::checkedPort),
            toml.number("baud", SerialLine.MIN_BAUD, SerialLine.MAX_BAUD),
            toml.path(
                "profile",
                p -> Profiles.isPath(p) ? path.apply(p).toString() : Profiles.knownName(p)),
            toml.path("dir", path),
            toml.number("retries", 0, MAX_RETRIES),
            toml.number("timeout", 1, MAX_TIMEOUT_SECONDS),
            toml.parsed("chat", ChatMode::parse),
            toml.list("setup", TncCommands::requireValid).orElse(List.of()),
            new ProfileChanges(toml.detachedSection("tnc").stream().toList()),
            stations(toml, dialects),
            term.isPresent() ? TermConfig.read(term.get()) : TermConfig.NONE,
            serve.isPresent() ? ServeConfig.read(serve.get(), path) : ServeConfig.NONE,
            dialects);
    toml.rejectUnknownKeys(KeyAdvice.SETTINGS_FILE::about);
    return config;
  }

  private static String checkedPort(String text) {
    // Parsed only to check it: the real address needs the serial speed, which is not known yet.
    PortAddress.parse(text.strip(), SerialLine.DEFAULT);
    return text.strip();
  }

  private static Map<Callsign, StationConfig> stations(
      TomlSection toml, Supplier<Dialects> dialects) throws SettingsException {
    Map<Callsign, StationConfig> stations = new HashMap<>();
    Optional<TomlSection> all = toml.section("stations");
    for (String key : all.map(TomlSection::keys).orElse(Set.of())) {
      if (!all.orElseThrow().isTable(key)) {
        throw all.orElseThrow()
            .error(
                key,
                KeyAdvice.SETTINGS_FILE
                    .about(key, Set.of())
                    .orElse("must be a table, written [stations.CALL]"));
      }
      TomlSection table = all.orElseThrow().section(key).orElseThrow();
      Callsign call =
          Callsign.tryParse(key)
              .orElseThrow(() -> all.orElseThrow().error(key, "is not a callsign"));
      stations.put(call, readStation(table, call, dialects));
    }
    return Map.copyOf(stations);
  }

  static StationConfig readStation(TomlSection table, Callsign call, Supplier<Dialects> dialects)
      throws SettingsException {
    return new StationConfig(
        new PeerSettings(
            table.parsed("chat", ChatMode::parse).orElse(ChatMode.AUTO),
            table.flag("bbs").orElse(false),
            table.parsed("ax25", Ax25Version::parse).orElse(Ax25Version.AUTO),
            StationAccess.read(table, call, dialects)),
        TermConfig.read(table));
  }

  /** A station is looked up with its SSID first, then without. */
  private Optional<StationConfig> station(Optional<Callsign> call) {
    return call.map(
        known -> stations.getOrDefault(known, stations.get(new Callsign(known.base(), 0))));
  }

  /**
   * The settings for one peer. {@code chat} overrides the peer's table unless it is {@code AUTO}.
   */
  public PeerSettings peer(Optional<Callsign> call, ChatMode chat) {
    PeerSettings known = station(call).map(StationConfig::peer).orElse(PeerSettings.UNKNOWN);
    return new PeerSettings(
        chat == ChatMode.AUTO ? known.chat() : chat, known.isBbs(), known.ax25(), known.access());
  }

  /** Adds the timeout and the per-peer settings. See {@link #peer} for {@code chat}. */
  public StationSettings applyTo(StationSettings settings, ChatMode chat) {
    return settings
        .withSilenceLimit(silenceLimit())
        .withPeers(call -> peer(call, chat))
        .withDialects(dialects);
  }

  /** How many redials in a row may make no progress before a connection gives up. */
  public int retriesOrDefault() {
    return retries.orElse(DEFAULT_RETRIES);
  }

  public TermConfig term(Optional<Callsign> call) {
    return station(call).map(own -> own.term().or(term)).orElse(term);
  }

  public Duration silenceLimit() {
    return timeoutSeconds.map(Duration::ofSeconds).orElse(DEFAULT_SILENCE_LIMIT);
  }
}
