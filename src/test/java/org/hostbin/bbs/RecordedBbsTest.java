package org.hostbin.bbs;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Strings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hostbin.data.Bytes;
import org.hostbin.factory.TncFactory;
import org.hostbin.job.GetJob;
import org.hostbin.job.Job;
import org.hostbin.job.ListJob;
import org.hostbin.job.SendJob;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.PeerSettings;
import org.hostbin.settings.StationAccess;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.direct.DirectDriver;
import org.hostbin.tnc.direct.TelnetPort;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Replays what real nodes and BBSs have said to {@code ls}, {@code get} and {@code put}. hostbin
 * must send the bytes that they accepted, and never keep them waiting.
 */
class RecordedBbsTest extends ScriptedPeer {
  private static final Path RECORDINGS = Path.of("src/test/recordings");
  private static final Bytes CONTENT = Content.counting(300);
  private static final Duration MAX_IDLE = Duration.ofSeconds(3);

  private ListJob listJob;
  private Consumer<Bytes> peerSays = link::says;

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      fbb-ls           | test.bin 300, yapp/
      linbpq-ls        | readme.txt 42, test.bin 300
      linbpq-new-user  | readme.txt 42, test.bin 300
      linbpq-through   | readme.txt 42, test.bin 300, up.bin 300
      linbpq-telnet-ls | readme.txt 42, test.bin 300, up.bin 300
      openbcm-ls       | readme.txt 50, test.bin 300
      openbcm-letters  | readme.txt 50, test.bin 300, up.bin 300
      openbcm-md5      | readme.txt 50, test.bin 300, up.bin 300
      openbcm-new-user | readme.txt 50, test.bin 300, up.bin 300
      dpbox-ls         | incoming/, newbin/, temp7pl/, readme.txt 33, test.bin 300
      dpbox-new-user   | incoming/, newbin/, temp7pl/, readme.txt 33, test.bin 300
      tnt-ls           | readme.txt 33, test.bin 300
      """)
  void lists(String recording, String entries) throws IOException {
    replay(recording);
    assertThat(host.result.problem()).isEmpty();
    assertThat(listJob.listing().orElseThrow().entries())
        .map(entry -> entry.name() + (entry.isFolder() ? "/" : " " + entry.bytes()))
        .containsExactly(entries.split(", "));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linbpq-pager", "openbcm-pager"})
  void aPagerIsAnsweredAndIsNoPartOfTheListing(String recording) throws IOException {
    replay(recording);
    assertThat(listJob.listing().orElseThrow().entries()).hasSize(14);
    assertThat(listJob.listing().orElseThrow().lines()).noneMatch(line -> line.contains(">"));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      fbb-get             | REFUSED UNVERIFIED | Filename none.bin does not exist.
      fbb-put             | VERIFIED           |
      linbpq-get          | REFUSED UNVERIFIED | File none.bin not found
      openbcm-get         | REFUSED VERIFIED   | none.bin" not found.
      openbcm-telnet-get  | VERIFIED           |
      dpbox-get           | REFUSED VERIFIED   | unexisting file
      tnt-get             | REFUSED VERIFIED   | File not existing
      linbpq-put          | VERIFIED           |
      linbpq-put-exists   | REFUSED            | YAPP File up.bin already exists
      openbcm-put         | UNVERIFIED         | BIN-RX OK
      openbcm-telnet-put  | UNVERIFIED         | BIN-RX OK
      openbcm-german      | REFUSED            | existiert bereits.
      dpbox-put           | UNVERIFIED         |
      dpbox-password      | UNVERIFIED         |
      tnt-put             | VERIFIED           |
      """)
  void movesFiles(String recording, String outcomes, String words) throws IOException {
    replay(recording);
    List<TransferResult> files = host.result.files();
    assertThat(files).map(file -> file.outcome().name()).containsExactly(outcomes.split(" "));
    assertThat(files.get(0).detail()).contains(Strings.nullToEmpty(words));
    assertThat(host.result.succeeded()).isEqualTo(!outcomes.contains("REFUSED"));
    assertThat(List.copyOf(host.files().values()))
        .isEqualTo(recording.endsWith("get") ? List.of(CONTENT) : List.of());
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      linbpq-node-fails        | 'C 2 N0CALL-9' was answered with 'NODE:N0NODE} Failure with N0CALL-9'
      linbpq-text-only         | this telnet port carries only text
      linbpq-name-missing      | Set 'name' under [stations.N0BBS]
      openbcm-password-missing | Set 'password' under [stations.N0BBS]
      openbcm-wrong-password   | N0BBS hung up after our password
      dpbox-name-missing       | Set 'name' under [stations.N0BBS]
      """)
  void failsAtOnceAndSaysWhy(String recording, String words) throws IOException {
    replay(recording);
    assertThat(host.result.succeeded()).isFalse();
    assertThat(host.result.problem() + host.result.files()).contains(words);
  }

  private void replay(String name) throws IOException {
    List<String> lines = Files.readAllLines(RECORDINGS.resolve(name + ".txt"));
    startAsRecorded(lines);
    StringBuilder expected = new StringBuilder();
    Duration idle = Duration.ZERO;
    for (String line : lines) {
      if (line.startsWith("> ")) {
        expected.append(unescape(line.substring(2)));
        idle = idle.plus(await(() -> sent().length() >= expected.length()));
        assertThat(sent()).startsWith(expected.toString());
      } else if (line.startsWith("< ")) {
        peerSays.accept(Bytes.ofLatin1(unescape(line.substring(2))));
      } else if (line.equals("hangs up")) {
        link.ends(LinkEvent.Cause.CLOSED);
      }
    }
    idle = idle.plus(await(() -> host.result != null));
    assertThat(sent()).isEqualTo(expected.toString());
    if (Boolean.getBoolean("hostbin.showIdle")) {
      System.out.printf("%s: %.1f s idle%n", name, idle.toMillis() / 1e3);
    }
  }

  private Duration await(BooleanSupplier step) {
    Duration start = clock.now();
    assertThat(clock.runUntil(step, MAX_IDLE)).as("the next step after %s", sent()).isTrue();
    return clock.now().minus(start);
  }

  private String sent() {
    return link.sent.stream().map(Bytes::latin1).collect(Collectors.joining());
  }

  private void startAsRecorded(List<String> lines) {
    Map<String, String> header = new HashMap<>();
    lines.stream()
        .filter(line -> line.matches("[a-z-]+: .*"))
        .map(line -> line.split(": ", 2))
        .forEach(pair -> header.put(pair[0], pair[1]));
    List<String> words = List.of(header.remove("command").split(" "));
    String through = Strings.nullToEmpty(header.remove("through"));
    boolean isTelnet = "telnet".equals(header.remove("profile"));
    link.peer = through.isEmpty() ? words.get(1) : through.replaceFirst("/.*", "");
    Optional.ofNullable(header.remove("node-password"))
        .ifPresent(
            password ->
                host.peers =
                    new PeerSettings(
                        ChatMode.AUTO,
                        false,
                        Ax25Version.AUTO,
                        new StationAccess(
                            List.of(),
                            List.of(),
                            Optional.empty(),
                            Login.NONE.with(Login.PASSWORD, password))));
    Call call = Call.to(Route.parse(words.get(1))).through(through);
    for (Map.Entry<String, String> answer : header.entrySet()) {
      call = call.withLogin(answer.getKey(), answer.getValue());
    }
    listJob = new ListJob(call, "");
    Job job =
        switch (words.get(0)) {
          case "ls" -> listJob;
          case "get" -> new GetJob(call, words.subList(2, words.size()));
          default -> SendJob.byDialect(call, List.of(Content.file(words.get(2), CONTENT)));
        };
    if (isTelnet) {
      startOverTelnet(job);
    } else {
      start(job);
    }
  }

  private void startOverTelnet(Job job) {
    MemoryPort socket = new MemoryPort("the BBS", clock);
    socket
        .farEnd()
        .start(
            new Port.Receiver() {
              @Override
              public void received(Bytes bytes) {
                link.sent.add(bytes);
              }

              @Override
              public void lost(String reason, boolean orderly) {}
            });
    peerSays =
        bytes -> {
          socket.farEnd().write(bytes);
          clock.advance(Duration.ZERO);
        };
    host.run(
        job,
        listener ->
            new TncFactory(Callsign.parse("N0CALL"), host.settingsFor(job), listener)
                .start(DirectDriver.opener(() -> new TelnetPort(socket), clock), clock));
    clock.advance(Duration.ZERO);
  }

  private static String unescape(String text) {
    return Pattern.compile("\\\\(x..|.)")
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    switch (escape.group(1)) {
                      case "r" -> "\r";
                      case "n" -> "\n";
                      case "\\" -> "\\";
                      default ->
                          Character.toString(Integer.parseInt(escape.group(1).substring(1), 16));
                    }));
  }
}
