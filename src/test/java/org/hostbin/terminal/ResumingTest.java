package org.hostbin.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hostbin.Photos;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.serve.TestServer;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Pictures;
import org.hostbin.testing.Program;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The terminal finishes a file by itself, and asks only about files that nobody asked for. */
class ResumingTest {
  private static final Bytes CONTENT = Content.random(20_000, 1);

  private final Air air = new Air();
  private final TestOperator operator = new TestOperator(air);
  private final TestServer server = new TestServer(air, "N0CALL-2");

  @BeforeEach
  void connect() throws IOException {
    server.put("map.bin", CONTENT);
    server.start();
    operator.rows = 60;
    operator.enter("/connect N0CALL-2");
    air.waitSeconds(20);
  }

  private void interrupt(String fault) {
    if (fault.equals("cut")) {
      air.channel.setCut(true);
      air.runUntil(() -> operator.status().contains("calling"));
      air.channel.setCut(false);
    } else {
      operator.station.unplug();
      air.waitSeconds(100);
      assertThat(operator.status()).contains("NO TNC");
      operator.station.pluggedIn = true;
    }
    air.waitSeconds(600);
    assertThat(operator.status()).contains("connected N0CALL-2").doesNotContain("NO TNC");
    assertThat(operator.session.screens.hadError).as("a script would end with status 1").isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"cut", "unplugged"})
  void aRequestedFileNeedsNoAcceptAndResumes(String fault) {
    operator.enter("//RPRG map.bin");
    air.waitSeconds(100);
    interrupt(fault);
    assertThat(operator.station.host.files()).isEqualTo(Map.of("map.bin", CONTENT));
    assertThat(String.join("\n", operator.text()))
        .contains("Calling again in 5 s", "resuming at byte")
        .doesNotContain("/accept");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cut", "unplugged"})
  void aFileThatIsSentResumesUnderTheNameFromItsCommand(String fault) throws IOException {
    Files.write(operator.station.host.folder.resolveSibling("mine"), CONTENT.toArray());
    operator.enter("//WPRG theirs");
    air.waitSeconds(15);
    operator.enter("/send /mine");
    air.waitSeconds(100);
    interrupt(fault);
    assertThat(server.site.host.files()).containsEntry("theirs", CONTENT);
    assertThat(Iterables.getLast(server.attempts()).offset()).isGreaterThan(8000);
  }

  @Test
  void aShrunkPhotoResumesToo() throws IOException {
    Path photo = operator.station.host.folder.resolveSibling("view.png");
    Files.write(photo, Pictures.png(Pictures.scene(600, 400)).toArray());
    operator.enter("/put --shrink 20k /view.png");
    air.waitSeconds(100);
    interrupt("cut");
    assertThat(String.join("", operator.text())).contains("view.png (600x400");
    assertThat(server.site.host.files().get("view.jpg"))
        .isEqualTo(Photos.shrink(photo, 20 * 1024).orElseThrow().file().readAll());
    assertThat(Iterables.getLast(server.attempts()).offset()).isGreaterThan(5000);
  }

  @Test
  void sendShrinksPhotosAndExplainsAMistake() throws IOException {
    Path folder = operator.station.host.folder;
    Files.write(
        folder.resolveSibling("view.png"), Pictures.png(Pictures.scene(300, 200)).toArray());
    Files.writeString(folder.resolveSibling("note"), "text");
    Stream.of(
            "/send /view.png --shrink",
            "/send --shrink 2k /note",
            "/send --shrink 9 /view.png",
            "//WPRG small.jpg")
        .forEach(operator::enter);
    air.waitSeconds(15);
    operator.enter("/send /view.png --shrink 2k bin");
    air.waitSeconds(100);
    assertThat(String.join("", operator.text()))
        .contains("needs a size or time", "is for JPEG and PNG", "9 bytes are too few");
    assertThat(server.site.host.files().get("small.jpg").size()).isBetween(1800, 2048);
  }

  @Test
  void anotherFileThanTheRequestedOneIsAskedAbout() {
    Program peer = new Program(air.station("N0CALL-3"));
    operator.enter("/connect N0CALL-3");
    operator.enter("//RPRG map.bin");
    air.waitSeconds(20);
    peer.connection().send(Content.file("other.exe", CONTENT), Protocols.bin());
    air.waitSeconds(20);
    assertThat(operator.text()).endsWith("2 /accept or /reject other.exe (20000 bytes)");
  }

  @Test
  void sendTakesFoldersAndWildcardsAndGetCollects() throws IOException {
    for (String path :
        List.of("/d/a b", "/d/e/f", "/w/1 [x].txt", "/w/2 [x].txt", "/w/.3 [x].txt", "/w/4x")) {
      Path file = operator.station.host.folder.resolve(path);
      Files.writeString(Files.createDirectories(file.getParent()).resolve(file), path);
    }
    server.put("outbox/N0CALL-1/for you/note", CONTENT.take(10));
    Stream.of("/send /d \"/w/*[x].txt\"", "/get").forEach(operator::enter);
    air.waitSeconds(120);
    assertThat(server.site.host.tree())
        .containsOnlyKeys(
            "map.bin",
            "outbox/.lock",
            "d/a b",
            "d/e/f",
            "1 [x].txt",
            "2 [x].txt",
            "sent/N0CALL-1/for you/note");
    assertThat(operator.station.host.tree()).containsOnlyKeys("for you/note");
    assertThat(operator.session.screens.hadError).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"/accept all, 3", "/reject all, 1"})
  void oneAnswerCanHoldForTheRestOfAFolder(String answer, int files) {
    Program peer = new Program(air.station("N0CALL-3"));
    operator.enter("/connect N0CALL-3");
    air.waitSeconds(20);
    Stream.of("d/1", "d/2", "d/3")
        .forEach(
            path -> peer.connection().send(Content.fileAt(path, CONTENT.take(9)), Protocols.bin()));
    air.waitSeconds(20);
    operator.enter("/accept");
    air.waitSeconds(20);
    assertThat(String.join("", operator.text())).contains("d/2", "add 'all' for the whole");
    operator.enter(answer);
    air.waitSeconds(30);
    assertThat(operator.station.host.tree()).hasSize(files);
    assertThat(peer.connection().isIdle()).isTrue();
  }

  @Test
  void aScriptWaitsForTheRedialsAndFailsIfTheyDo() {
    operator.enter("//RPRG map.bin");
    air.waitSeconds(100);
    air.channel.setCut(true);
    air.runUntil(operator.session.screens.current()::isIdle);
    assertThat(String.join("\n", operator.text())).contains("retry 3 of 3");
    assertThat(operator.session.screens.hadError).isTrue();
  }

  @Test
  void lsGetAndPutNeedNoneOfThePeersCommands() throws IOException {
    Files.createDirectories(operator.station.host.folder);
    Files.write(operator.station.host.folder.resolve("up.bin"), CONTENT.take(100).toArray());
    Stream.of("/ls", "/get none.bin map.bin", "/put /in/up.bin").forEach(operator::enter);
    air.waitSeconds(600);
    assertThat(operator.text())
        .anyMatch(line -> line.startsWith("map.bin 20000"))
        .anyMatch(line -> line.startsWith("! '//RPRG none.bin' was answered"));
    assertThat(operator.station.host.files()).containsEntry("map.bin", CONTENT);
    assertThat(server.site.host.files()).containsEntry("up.bin", CONTENT.take(100));
  }
}
