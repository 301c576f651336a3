package org.hostbin;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.hostbin.bbs.CommandKind;
import org.hostbin.bbs.Dialect;
import org.hostbin.bbs.LineKind;
import org.hostbin.bbs.NodeHop;
import org.hostbin.data.Bytes;
import org.hostbin.data.Encoding;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.FileInFolder;
import org.hostbin.files.OutboxFile;
import org.hostbin.files.OutboxFolder;
import org.hostbin.link.Callsign;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.Config;
import org.hostbin.settings.PeerSettings;
import org.hostbin.settings.Profile;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.ServePolicy;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.TermConfig;
import org.hostbin.settings.UserFolders;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestHost;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.agw.AgwSettings;
import org.hostbin.tnc.hostmode.CallSyntax;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.port.SerialLine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What users have stored with a release opens whole in every later one. */
class StoredFormatsTest {
  private static final Path FIRST = Path.of("src/test/stored/0.1.0");
  private static final Path SECOND = Path.of("src/test/stored/0.2.0");

  private static Config config() throws SettingsException {
    return Config.read(FIRST.resolve("config.toml"), new UserFolders(Map.of(), "Linux"));
  }

  @Test
  void theSettingsOfTheFirstRelease() throws SettingsException {
    Config config = config();
    assertThat(config.mycall()).contains(new Callsign("N0CALL", 8));
    assertThat(config.port()).contains("/dev/ttyUSB0");
    assertThat(config.baud()).contains(19_200);
    assertThat(config.dir()).contains(FIRST.resolve("inbox"));
    assertThat(config.retries()).contains(5);
    assertThat(config.silenceLimit()).hasSeconds(400);
    assertThat(config.chat()).contains(ChatMode.OFF);
    assertThat(config.setup()).containsExactly("R 0");
    assertThat(config.serve().share()).contains(FIRST.resolve("public"));
    assertThat(config.serve().policy())
        .isEqualTo(
            new ServePolicy(
                "Grüße",
                "Maps",
                512_000,
                2L << 30,
                50L << 20,
                List.of(new Callsign("N0CALL", 0), new Callsign("N0BBS", 8)),
                List.of(new Callsign("N0CALL", 9)),
                Duration.ofSeconds(120),
                Duration.ofDays(7),
                true,
                false));
    Optional<Callsign> bbs = Callsign.tryParse("N0BBS-1");
    assertThat(config.peer(bbs, ChatMode.AUTO)).isEqualTo(new PeerSettings(ChatMode.ON, true));
    assertThat(config.term(bbs))
        .isEqualTo(new TermConfig(Optional.of(Encoding.CP437), Optional.of(false)));
    assertThat(config.term())
        .isEqualTo(new TermConfig(Optional.of(Encoding.LATIN1), Optional.of(true)));
  }

  @Test
  void theProfileOfTheFirstRelease() throws SettingsException {
    Profile profile = Profiles.load(config().profile().orElseThrow(), config().tnc());
    assertThat(List.of(profile.description(), profile.tested(), profile.firmware()))
        .containsExactly("Every key", "never", "mine|ours");
    assertThat(profile.serial()).isEqualTo(new SerialLine(4800, false, false, true));
    assertThat(profile.kiss())
        .contains(
            new KissSettings(
                2,
                OptionalInt.of(9600),
                Content.text("KISS ON\rRESTART\r"),
                Bytes.ofHex("c0 ff c0"),
                Duration.ofSeconds(30),
                Ax25Version.AUTO,
                false));
    TncProfile tnc = profile.tnc();
    assertThat(List.of(tnc.maxChannels(), tnc.frameBytes())).containsExactly(8, 128);
    assertThat(tnc.noCallChannels()).containsExactly(4);
    assertThat(tnc.extendedPoll()).isFalse();
    assertThat(tnc.buffers()).isEqualTo(new TncProfile.Buffers("@B", 6, 100));
    assertThat(tnc.calls())
        .isEqualTo(
            new CallSyntax(
                "C {port}:{call}",
                "C {port}:{call} V {via}",
                2,
                Optional.of(
                    new CallSyntax.NodeAnswers("Connected to", "Busy from", "Failure with"))));
    assertThat(tnc.quirks()).hasSize(5);
    assertThat(tnc.setup())
        .contains("O 4", "P 100", "N 15", "TX 250", "W 5", "@T2 150", "@T3 12000", "U 0")
        .containsAnyOf("F 6", "F 300");
  }

  private static void copyHiddenFolder(Path release, Path inbox) throws IOException {
    Path hidden = Files.createDirectories(inbox.resolve(".hostbin"));
    for (Path stored : MoreFiles.listFiles(release.resolve("inbox/.hostbin"))) {
      Files.copy(stored, hidden.resolve(stored.getFileName().toString()));
    }
  }

  /** Each is the first 1500 of 3000 counting bytes. */
  @ParameterizedTest(name = "{1}")
  @CsvSource({"bin, map.zip, 1500", "bin, ignored.zip, 1500", "yapp, Grüße.txt, 1180"})
  void theFragmentsOfTheFirstReleaseResume(String protocol, String name, long offset)
      throws IOException {
    Air air = new Air();
    TestStation receiver = air.station("N0CALL-2");
    TestStation sender = air.station("N0CALL-1");
    copyHiddenFolder(FIRST, receiver.host.folder);
    assertThat(new DownloadFolder(receiver.host.folder).fragments())
        .filteredOn(fragment -> fragment.record().orElseThrow().resumeIgnored())
        .hasSize(1);
    receiver.host.protocol = Protocols.named(protocol);
    sender.host.protocol = Protocols.named(protocol);

    receiver.receive(false);
    sender.send("N0CALL-2", 0, Content.file(name, Content.counting(3000)));
    air.runUntil(() -> sender.end != null);

    assertThat(receiver.host.lastAttempt().offset()).isEqualTo(offset);
    assertThat(receiver.host.files()).isEqualTo(Map.of(name, Content.counting(3000)));
  }

  @Test
  void theSettingsAndTheDialectOfTheSecondRelease() throws SettingsException {
    Config config = Config.read(SECOND.resolve("config.toml"), new UserFolders(Map.of(), "Linux"));
    assertThat(config.serve().policy().verifiedOnly()).isTrue();
    assertThat(
            Profiles.load(config.profile().orElseThrow(), config.tnc()).agw().orElseThrow().login())
        .contains(new AgwSettings.Login("N0CALL", "open sesame"));

    PeerSettings bbs = config.peer(Callsign.tryParse("N0BBS"), ChatMode.AUTO);
    assertThat(bbs.ax25()).isEqualTo(Ax25Version.V2_0);
    assertThat(bbs.access().through()).containsExactly(new NodeHop("N0NODE", "2"));
    assertThat(bbs.access().via()).containsExactly(new Callsign("N0CALL", 5));
    assertThat(
            Stream.of("name", "home-bbs", "qth", "zip", "password", "telnet-password", "user")
                .map(key -> bbs.access().login().get(key).orElseThrow()))
        .containsExactly("Name", "N0BBS", "Town", "12345", "one", "two", "N0CALL");

    Dialect club = config.dialects().get().named(bbs.access().dialect().orElseThrow());
    assertThat(List.of(club.description(), club.files().protocol()))
        .containsExactly("Club BBS", "yapp");
    assertThat(club.lines(LineKind.RECOGNISE).matches("[CLUB-1.0]")).isTrue();
    assertThat(club.command(CommandKind.DOWNLOAD, Map.of("name", "a"))).contains("FETCH a");
  }

  @Test
  void theProfileOfTheSecondRelease() throws SettingsException {
    Profile profile = Profiles.load(SECOND.resolve("profile.toml").toString());
    KissSettings kiss = profile.kiss().orElseThrow();
    assertThat(kiss.maxBurst()).hasSeconds(12);
    assertThat(kiss.version()).isEqualTo(Ax25Version.V2_2);
    assertThat(kiss.escapesC()).isTrue();
    assertThat(profile.serial().isShared()).isTrue();
    assertThat(profile.tnc().adapts()).isFalse();
    assertThat(profile.tnc().frameBytes()).isEqualTo(512);
  }

  @Test
  void theFragmentOfAFileInAFolderResumes() throws IOException {
    Air air = new Air();
    TestStation receiver = air.station("N0CALL-2");
    TestStation sender = air.station("N0CALL-1");
    copyHiddenFolder(SECOND, receiver.host.folder);
    Bytes content = Content.counting(30_000);

    receiver.receive(false);
    sender.send("N0CALL-2", 0, new FileInFolder("maps/", Content.file("Grüße 1.bin", content)));
    air.runUntil(() -> sender.end != null);

    assertThat(receiver.host.lastAttempt().offset()).isEqualTo(5595);
    assertThat(TestHost.tree(receiver.host.folder)).isEqualTo(Map.of("maps/Grüße 1.bin", content));
  }

  @Test
  void aFileThatTheSecondReleaseDeliveredAndCouldNotMoveIsKnown() throws IOException {
    Path inbox = new Air().station("N0CALL-2").host.folder;
    copyHiddenFolder(SECOND, inbox);
    Path letter = Files.createDirectories(inbox.resolve("outbox/N0CALL-1")).resolve("letter");
    Files.setLastModifiedTime(Files.writeString(letter, "letter"), FileTime.from(Content.DATE));
    OutboxFolder outbox = OutboxFolder.in(inbox);
    assertThat(outbox.unmoved().among(outbox.files(problem -> {})))
        .map(OutboxFile::path)
        .containsExactly(letter);
  }
}
