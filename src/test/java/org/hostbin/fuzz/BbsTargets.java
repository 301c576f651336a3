package org.hostbin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Tnc;
import org.hostbin.settings.DialectFiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.FakeTnc;
import org.hostbin.testing.TestHost;
import org.hostbin.tnc.direct.TelnetPort;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;

/** The readers of a peer's words, of telnet and of dialect files. */
final class BbsTargets {
  private static final String PASSWORD = "Xq7Zw9Kp3Vb5Jm2Hd8Tn4Rc6";

  private BbsTargets() {}

  static List<Target> all() {
    return List.of(
        Target.ofStation(
                "bbs",
                BbsTargets::dialogue,
                () ->
                    List.of(
                        script(
                            "N0NODE} Connected to N0BBS\r",
                            "N0BBS>  1 2 3 4 5\r",
                            "OpenBCM V1.13 (Linux)\r(N0CALL)-->",
                            "FileSurf:/in/> ",
                            "a  1 21.12.2026 10:21:22z+?>",
                            "\rFileSurf:/in/> ",
                            "#BIN#1#|65#$0#a\rA",
                            "FileSurf:/in/> ",
                            "Now waiting for AutoBIN file b.\r",
                            "#OK#\r",
                            "CRC error, no file stored.\r"),
                        script(
                            "N0NODE} Connected to N0BBS\r[FBB-7.0-A$]\rPlease enter your first name :",
                            "(1) N0BBS BBS>\r",
                            "(1) [0/0kb] C:\\>",
                            "1 21-12-26 a\r(1) [0/0kb] C:\\>",
                            "Returned to Node N0NODE\r"),
                        script(
                            "N0NODE} Connected to N0BBS\r[DP-6.00-A$]\r(N0CALL) N0CALL de N0BBS>\r",
                            "n0bbs-server:/ > ",
                            "Send/Erase only after password\rn0bbs-server:/ > "),
                        script("N0NODE} Busy from N0BBS\r")))
            .upTo(512),
        new Target(
            "telnet",
            BbsTargets::telnet,
            () -> List.of(Bytes.ofHex("ff fb 01 41 ff ff ff fa 18 01 ff f0 0d 0a"))),
        new Target(
            "dialect",
            BbsTargets::dialect,
            () ->
                List.of(
                    Content.text(
                        "extends = 'fbb'\nprompts = ['(?P<call>\\w{3,6})>']\n[[pagers]]\npatterns = ['a+']\nanswer = ''\n[files]\nlist = 'DIR {folder}'\n"))));
  }

  /** After each frame, time passes. */
  private static Bytes script(String... frames) {
    return Script.of(
        Stream.of(frames).flatMap(frame -> Stream.of(Content.text(frame), Bytes.EMPTY)).toList());
  }

  /** Whatever the peer says, every request ends and the password stays unsaid. */
  private static void dialogue(Bytes input) {
    VirtualScheduler clock = new VirtualScheduler();
    FakeLink link = new FakeLink(clock);
    link.peer = "N0NODE";
    TestHost host = new TestHost(clock, 1 << 20);
    Tnc tnc = FakeTnc.start(() -> link, host.settings(Option.UNATTENDED), host, clock);
    clock.advance(Duration.ZERO);
    Connection connection =
        tnc.call(
            Call.to(Route.parse("N0BBS"))
                .through("N0NODE")
                .withLogin("name", "Tester")
                .withLogin("password", PASSWORD));
    List<CompletableFuture<?>> results =
        List.of(
            connection.list(""),
            connection.get("a"),
            connection.put(Content.file("b", Bytes.of(1))),
            connection.ask("R 1"));
    clock.advance(Duration.ZERO);
    link.emit(new LinkEvent.Connected(false));
    clock.advance(Duration.ofSeconds(2));
    Script.play(input, link, clock, line -> connection.abort());
    clock.advance(Duration.ofHours(12));
    assertThat(results).allMatch(result -> result.isDone() && !result.isCompletedExceptionally());
    assertThat(link.sent).noneMatch(frame -> frame.latin1().contains(PASSWORD));
  }

  /** Any bytes cross two telnet ends unchanged, and none are gained from raw ones. */
  private static void telnet(Bytes input) {
    VirtualScheduler clock = new VirtualScheduler();
    MemoryPort socket = new MemoryPort("socket", clock);
    StringBuilder read = new StringBuilder();
    new TelnetPort(socket)
        .start(
            new Port.Receiver() {
              @Override
              public void received(Bytes bytes) {
                read.append(bytes.latin1());
              }

              @Override
              public void lost(String reason, boolean orderly) {}
            });
    new TelnetPort(socket.farEnd()).write(input);
    clock.advance(Duration.ZERO);
    assertThat(read).hasToString(input.latin1());
    socket.farEnd().write(input);
    clock.advance(Duration.ZERO);
    assertThat(read.length()).isLessThanOrEqualTo(2 * input.size());
  }

  private static void dialect(Bytes input) throws IOException {
    try (FileSystem disk = Jimfs.newFileSystem(Configuration.unix())) {
      Path folder = Files.createDirectory(disk.getPath("/dialects"));
      Files.write(folder.resolve("club.toml"), input.toArray());
      assertThat(DialectFiles.with(folder).get().named("club").name()).isEqualTo("club");
    } catch (SettingsException refused) {
      assertThat(refused).hasMessageContaining("club.toml");
    }
  }
}
