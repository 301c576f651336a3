package org.hostbin;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.hostbin.bbs.Dialects;
import org.hostbin.factory.PortFactory;
import org.hostbin.factory.TncFactory;
import org.hostbin.files.DownloadFolder;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.radio.TncException;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.Config;
import org.hostbin.settings.DialectFiles;
import org.hostbin.settings.PeerSettings;
import org.hostbin.settings.Profile;
import org.hostbin.settings.ProfileChanges;
import org.hostbin.settings.ProfileChoice;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.StationSettings;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.settings.UnusedKeys;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.port.PortAddress;
import org.hostbin.transfer.TransferProtocol;

/**
 * Where a program starts: it collects settings, and then opens a TNC or adopts a link.
 *
 * <pre>{@code
 * try (Tnc tnc = new Hostbin().profile("kiss").open("tcp://localhost:8001", mycall)) {
 *   Connection connection = tnc.call(Route.parse("N0CALL-2"));
 *   TransferResult result = connection.send(Path.of("photo.jpg"), Protocols.bin()).join();
 * }
 * }</pre>
 *
 * <p>An instance is for one thread. It may open several TNCs, and changing it later does not affect
 * those. It reads no settings file. hostbin's threads are daemons, so they keep no program alive.
 */
public final class Hostbin {
  private final Map<String, String> changes = new LinkedHashMap<>();
  private Listener listener = new Listener() {};
  private String profile = Profiles.GENERIC;
  private Optional<Path> downloads = Optional.empty();
  private Optional<Consumer<String>> trace = Optional.empty();
  private Duration silenceLimit = Config.DEFAULT_SILENCE_LIMIT;
  private Predicate<Callsign> understandsChat = call -> false;
  private Predicate<Callsign> isBbs = call -> false;
  private final Set<Option> options = EnumSet.noneOf(Option.class);
  private TransferProtocol primaryProtocol = Protocols.bin();
  private Supplier<Dialects> dialects = DialectFiles.ONLY_BUNDLED;
  private boolean monitors;

  /** Starts with the {@code generic} profile, and answers no calls and takes no files. */
  public Hostbin() {}

  /** Names who hears what happens. */
  public Hostbin listener(Listener listener) {
    this.listener = requireNonNull(listener);
    return this;
  }

  /**
   * Chooses the kind of TNC: a bundled profile such as {@code kiss}, or the path of a file. With
   * {@code telnet} the port is that of a BBS or node, and each call opens it anew. With {@code
   * auto} the TNC is identified when it is opened, and what hostbin then sets in it is put back.
   */
  public Hostbin profile(String nameOrFile) {
    profile = requireNonNull(nameOrFile);
    return this;
  }

  /**
   * Changes one key of the profile, as in {@code set("baud", "19200")}. {@link #open} checks it,
   * and logs a warning if it has no effect with that profile or port.
   */
  public Hostbin set(String key, String value) {
    changes.put(requireNonNull(key), requireNonNull(value));
    return this;
  }

  /** Lets stations connect to us. Otherwise they are disconnected at once. */
  public Hostbin answerCalls() {
    options.add(Option.ANSWERS_CALLS);
    return this;
  }

  /**
   * Opens the port again when the TNC is lost, after pauses that grow from 2 s to a minute. Calls
   * wait for it, each for up to the silence limit. Otherwise the loss of the TNC closes it.
   */
  public Hostbin reopenLostTnc() {
    options.add(Option.REOPENS_TNC);
    return this;
  }

  /**
   * Says that a program acts on the text that arrives, with no person to judge it. A link is then
   * disconnected when its text may have gaps, or may be the rest of a caller's failed file.
   */
  public Hostbin unattended() {
    options.add(Option.UNATTENDED);
    return this;
  }

  /**
   * Names the protocol that is expected of senders, in place of #BIN#; for example {@link
   * Protocols#plainBin}. Offers in other protocols are still noticed.
   */
  public Hostbin expect(TransferProtocol protocol) {
    primaryProtocol = requireNonNull(protocol);
    return this;
  }

  /** Has every frame on the channel told to {@link Listener#monitored}. */
  public Hostbin monitor() {
    monitors = true;
    return this;
  }

  /**
   * Names the folder for received files, which is made if need be. Without one, all are refused. A
   * file appears there only when it is whole, and never replaces another.
   */
  public Hostbin downloads(Path folder) {
    downloads = Optional.of(folder);
    return this;
  }

  /**
   * How long a peer may make no progress before its transfer is given up; at first 5 minutes. On a
   * radio, less than a minute breaks sound transfers.
   *
   * @throws IllegalArgumentException unless it is from a second to a day
   */
  public Hostbin silenceLimit(Duration limit) {
    checkArgument(
        limit.toSeconds() >= 1 && limit.compareTo(Duration.ofDays(1)) <= 0,
        "the silence limit must be from 1 s to a day");
    silenceLimit = limit;
    return this;
  }

  /** Names the stations, besides other hostbins, that can take chat in the middle of a file. */
  public Hostbin chatWith(Predicate<Callsign> stations) {
    understandsChat = requireNonNull(stations);
    return this;
  }

  /** Names the stations that take every line for a command, and so are sent no reports. */
  public Hostbin treatAsBbs(Predicate<Callsign> stations) {
    isBbs = requireNonNull(stations);
    return this;
  }

  /**
   * Adds the dialect files in a folder to the bundled ones.
   *
   * @throws IllegalArgumentException if it is no folder, or a file is wrong, with its line
   */
  public Hostbin dialects(Path folder) {
    checkArgument(Files.isDirectory(folder), "%s is not a folder", folder);
    try {
      dialects = DialectFiles.with(folder);
      return this;
    } catch (SettingsException wrong) {
      throw new IllegalArgumentException(wrong.getMessage(), wrong);
    }
  }

  /**
   * Is given a line of hex for all that crosses the port. It runs on the TNC's thread: be quick.
   */
  public Hostbin trace(Consumer<String> lines) {
    trace = Optional.of(lines);
    return this;
  }

  /**
   * Opens a TNC and waits until it is ready, usually for a second or two. Native code is loaded
   * only if the port is a serial one.
   *
   * @param port a serial device, or {@code tcp://HOST:PORT}
   * @throws TncException if the port cannot be opened or no TNC answers
   * @throws IllegalArgumentException if the port is misspelt, or the profile is wrong or unreadable
   */
  public Tnc open(String port, Callsign mycall) throws TncException {
    ProfileChoice choice = loadProfile(port);
    Profile loaded = choice.profile();
    PortAddress address = PortAddress.parse(port, loaded.serial());
    loaded.agw().ifPresent(agw -> agw.requireUsable(address));
    ProfileChoice tnc = monitors ? choice.withDefaults(List.of(TncProfile.MONITOR_ALL)) : choice;
    return new TncFactory(mycall, settings(), listener)
        .open(
            new PortFactory(
                address, loaded.kiss(), loaded.agw(), Profiles.isTelnet(profile), trace),
            tnc);
  }

  /**
   * Runs text and transfers over a link of the program's own, such as another AX.25 stack. It gets
   * a thread that ends when the link does. What concerns a TNC is ignored.
   *
   * @throws IllegalArgumentException if its frames carry fewer than 16 bytes
   */
  public Connection attach(Link link) {
    checkArgument(link.maxFrameBytes() >= 16, "a link's frames must carry at least 16 bytes");
    return TncFactory.attach(link, settings(), listener);
  }

  private ProfileChoice loadProfile(String port) {
    try {
      ProfileChanges all = ProfileChanges.NONE.with("set", changes);
      ProfileChoice choice =
          ProfileChoice.of(Profiles.isTelnet(profile) ? Profiles.GENERIC : profile, all, List.of());
      boolean isTcp = PortAddress.parse(port, choice.profile().serial()) instanceof PortAddress.Tcp;
      for (String warning : UnusedKeys.find(profile, all, Config.NONE, isTcp)) {
        System.getLogger(Hostbin.class.getName()).log(System.Logger.Level.WARNING, warning);
      }
      return choice;
    } catch (SettingsException wrong) {
      throw new IllegalArgumentException(wrong.getMessage(), wrong);
    }
  }

  private StationSettings settings() {
    Predicate<Callsign> chat = understandsChat;
    Predicate<Callsign> bbs = isBbs;
    StationSettings settings =
        StationSettings.of(options.toArray(Option[]::new))
            .withSilenceLimit(silenceLimit)
            .withDialects(dialects)
            .withPeers(
                call ->
                    new PeerSettings(
                        call.filter(chat).isPresent() ? ChatMode.ON : ChatMode.AUTO,
                        call.filter(bbs).isPresent()))
            .withProtocols(Protocols.all())
            .withPrimaryProtocol(primaryProtocol);
    return downloads.map(DownloadFolder::new).map(settings::withDownloads).orElse(settings);
  }
}
