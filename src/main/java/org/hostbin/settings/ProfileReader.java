package org.hostbin.settings;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.TncCommands;
import org.hostbin.tnc.agw.AgwSettings;
import org.hostbin.tnc.ax25.DataLinkHost;
import org.hostbin.tnc.ax25.Xid;
import org.hostbin.tnc.hostmode.CallSyntax;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.port.SerialLine;

/** Reads the keys of a profile. {@code tnc-profiles/generic.toml} explains each of them. */
final class ProfileReader {
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:r|n|\\\\|u00\\p{XDigit}{2})");
  private static final int DEFAULT_WINDOW = 4;
  private static final int MAX_TNC_WINDOW = 7;
  private static final int MAX_CHANNEL = Request.FIRST_SERVICE_CHANNEL - 1;

  private enum Mode {
    WA8DED("\021\030\033JHOST1\r"),
    CRC("\030\033JHOST4\r"),
    KISS(""),
    AGW("");

    /** The bytes that switch a TNC into this mode, unless the profile sets {@code entry}. */
    final String defaultEntry;

    Mode(String defaultEntry) {
      this.defaultEntry = defaultEntry;
    }
  }

  private final LayeredTables parameters;
  private final LayeredTables hardware;

  /**
   * Both arguments are the same tables, except when a simulation applies one profile's parameters
   * to the built-in TNC.
   *
   * @param parameters supply what the operator chooses: radio parameters, frame size, set-up
   *     commands
   * @param hardware supply what the kind of TNC dictates: mode, serial line, units, buffers
   */
  ProfileReader(LayeredTables parameters, LayeredTables hardware) {
    this.parameters = parameters;
    this.hardware = hardware;
  }

  /**
   * {@code description}, {@code tested} and {@code firmware} are read from {@code ownTable} alone,
   * and never inherited.
   */
  Profile read(String name, TomlSection ownTable) throws SettingsException {
    Mode mode = hardware.get(ProfileReader::mode);
    LayeredTables.KeyReader<Bytes> entryKey = table -> table.parsed("entry", ProfileReader::bytes);
    hardware.all(entryKey);
    // An entry string that was written for another mode is not inherited.
    Bytes entry = hardware.downTo("mode").find(entryKey).orElse(Bytes.ofLatin1(mode.defaultEntry));
    if (entry.isEmpty() && mode != Mode.KISS && mode != Mode.AGW) {
      throw hardware.error("entry", "may be empty only for a KISS modem");
    }
    int radioPort =
        hardware.get(table -> table.number("radio-port", 0, mode == Mode.KISS ? 15 : 99));
    KissSettings kiss =
        new KissSettings(
            radioPort,
            hardware
                .find(table -> table.number("bitrate", 10, 10_000_000))
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty()),
            entry,
            hardware.get(table -> table.parsed("exit", ProfileReader::bytes)),
            parameters.get(table -> table.parsed("max-burst", ProfileReader::burstTime)),
            parameters.get(table -> table.parsed("ax25", Ax25Version::parse)),
            hardware.get(table -> table.flag("escape-c")));
    for (String key : List.of("description", "tested", "firmware")) {
      hardware.all(table -> table.text(key));
    }
    return new Profile(
        name,
        ownTable.text("description").orElse(""),
        ownTable.text("tested").orElse(""),
        ownTable.text("firmware").orElse(""),
        serial(),
        tnc(mode, entry, radioPort),
        kiss.bitrate(),
        Optional.of(kiss).filter(any -> mode == Mode.KISS),
        Optional.of(new AgwSettings(radioPort, kiss.bitrate(), agwLogin()))
            .filter(any -> mode == Mode.AGW));
  }

  private Optional<AgwSettings.Login> agwLogin() throws SettingsException {
    String user = hardware.get(table -> table.parsed("agw-user", AgwSettings.Login::requireValid));
    String password =
        hardware.get(table -> table.parsed("agw-password", AgwSettings.Login::requireValid));
    if (user.isEmpty() && !password.isEmpty()) {
      throw hardware.error("agw-password", "needs 'agw-user' too");
    } else if (password.isEmpty() && !user.isEmpty()) {
      throw hardware.error("agw-user", "needs 'agw-password' too");
    }
    return Optional.of(new AgwSettings.Login(user, password)).filter(any -> !user.isEmpty());
  }

  private static Optional<Mode> mode(TomlSection table) throws SettingsException {
    return table.parsed("mode", text -> EnumNames.of(Mode.values(), text));
  }

  private SerialLine serial() throws SettingsException {
    return new SerialLine(
        hardware.get(table -> table.number("baud", SerialLine.MIN_BAUD, SerialLine.MAX_BAUD)),
        hardware.get(table -> table.flag("dtr")),
        hardware.get(table -> table.flag("rts")),
        hardware.get(table -> table.flag("rts-cts")),
        hardware.get(table -> table.flag("shared-port")));
  }

  private static Duration burstTime(String text) {
    Duration time = Durations.parse(text);
    checkArgument(
        time.toSeconds() >= 3 && time.compareTo(Duration.ofMinutes(2)) <= 0,
        "it must be from 3 s to 2 min");
    return time;
  }

  private TncProfile tnc(Mode mode, Bytes entry, int radioPort) throws SettingsException {
    // A profile can take the larger limits from "kiss" and yet set another mode.
    boolean isKiss = mode == Mode.KISS;
    boolean anyKiss = hardware.all(ProfileReader::mode).contains(Mode.KISS);
    Optional<Integer> window =
        parameters
            .find(table -> table.number("window", 1, anyKiss ? Xid.MAX_WINDOW : MAX_TNC_WINDOW))
            .map(frames -> isKiss ? frames : Math.min(frames, MAX_TNC_WINDOW));
    int frameBytes =
        parameters.get(
            table ->
                table.number(
                    "frame-bytes",
                    16,
                    anyKiss ? DataLinkHost.MAX_SENT_BYTES : Request.MAX_BODY_BYTES));
    List<String> setup = new ArrayList<>(window.map(frames -> "O " + frames).stream().toList());
    setup.addAll(RadioParameters.commands(parameters, hardware.subtables("units")));
    Lists.reverse(parameters.all(table -> table.list("setup", TncCommands::requireValid)))
        .forEach(setup::addAll);
    return new TncProfile(
        mode == Mode.CRC,
        entry,
        hardware.get(table -> table.number("max-channels", 1, MAX_CHANNEL)),
        Set.copyOf(hardware.get(table -> table.list("no-call-channels", ProfileReader::channel))),
        hardware.get(table -> table.flag("extended-poll")),
        isKiss ? frameBytes : Math.min(frameBytes, Request.MAX_BODY_BYTES),
        parameters.get(table -> table.flag("adapt")),
        window.orElse(DEFAULT_WINDOW),
        new TncProfile.Buffers(
            hardware.get(
                t -> t.parsed("buffer-query", q -> q.isEmpty() ? q : TncCommands.requireValid(q))),
            hardware.get(table -> table.number("buffers-per-frame", 1, 1000)),
            hardware.get(table -> table.number("buffer-reserve", 0, 100_000))),
        callSyntax(radioPort),
        Set.copyOf(
            hardware.get(
                t -> t.list("quirks", text -> EnumNames.of(TncProfile.Quirk.values(), text)))),
        setup);
  }

  private CallSyntax callSyntax(int radioPort) throws SettingsException {
    CallSyntax.NodeAnswers node =
        new CallSyntax.NodeAnswers(
            hardware.get(table -> table.text("node-connected")),
            hardware.get(table -> table.text("node-busy")),
            hardware.get(table -> table.text("node-failed")));
    return new CallSyntax(
        hardware.get(table -> table.parsed("call", text -> template(text, List.of("{call}")))),
        hardware.get(t -> t.parsed("call-via", text -> template(text, List.of("{call}", "{via}")))),
        radioPort,
        Optional.of(node).filter(answers -> !answers.connected().isEmpty()));
  }

  private static String template(String text, List<String> needed) {
    checkArgument(
        text.length() < 3 || Callsign.tryParse(text).isEmpty(),
        "this is the TNC's connect command. Your callsign is 'mycall', at the top of the settings");
    needed.forEach(part -> checkArgument(text.contains(part), "it must contain %s", part));
    checkArgument(
        text.length() <= 40 && text.indexOf("{via}") == text.lastIndexOf("{via}"),
        "it is too long");
    return TncCommands.requireValid(text);
  }

  private static int channel(String text) {
    Integer number = Ints.tryParse(text.strip());
    if (number == null || number < 1 || number > MAX_CHANNEL) {
      throw new IllegalArgumentException("'" + text + "' is not the number of a link channel");
    }
    return number;
  }

  /** Expands backslash escapes, which arrive unexpanded from a shell or TOML's single quotes. */
  private static Bytes bytes(String written) {
    String text =
        ESCAPE
            .matcher(written)
            .replaceAll(escape -> Matcher.quoteReplacement(unescape(escape.group())));
    checkArgument(
        text.matches("[\\x00-\\xff]{0,256}"),
        "it must be up to 256 characters, each up to \\u00ff");
    return Bytes.ofLatin1(text);
  }

  private static String unescape(String escape) {
    return escape.length() == 2
        ? escape.translateEscapes()
        : Character.toString(Integer.parseInt(escape.substring(2), 16));
  }
}
