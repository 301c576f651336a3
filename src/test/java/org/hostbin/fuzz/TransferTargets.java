package org.hostbin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.files.DownloadFolder;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.bin.ListFuzzing;
import org.hostbin.protocol.xmodem.XmodemProtocol;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.settings.StationSettings;
import org.hostbin.station.Station;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.FileSystemRules;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * The engines, each with a fuzzer for its peer. The first byte chooses the variant and the link.
 */
final class TransferTargets {
  private static final Bytes CONTENT =
      Content.text("text and more text. ".repeat(60)).concat(Content.awkward(300, 1));
  private static final OutgoingFile FILE = Content.file("file", CONTENT);
  private static final List<OutgoingFile> ONE_FILE = List.of(FILE);
  private static final List<OutgoingFile> FOLDER =
      List.of(
          Content.fileAt("d/a b", CONTENT.take(200)),
          Content.fileAt("d/empty", Bytes.EMPTY),
          Content.fileAt("d/e/c", CONTENT.take(90)),
          Content.fileAt("d/noise", Content.random(300, 1)));
  private static final int DISK_BYTES = 1 << 20;

  private TransferTargets() {}

  static List<Target> all() {
    Map<String, List<TransferProtocol>> families =
        ImmutableMap.of(
            "bin", List.of(BinProtocol.DEFAULT, BinProtocol.PLAIN, new BinProtocol(true, false)),
            "yapp", List.of(new YappProtocol()),
            "xmodem", List.of(XmodemProtocol.values()));
    List<Target> targets = new ArrayList<>();
    families.forEach(
        (name, variants) -> {
          targets.add(
              Target.ofStation(
                  name + "-receiver",
                  input -> run(variants, ONE_FILE, false, input),
                  () -> seeds(variants, ONE_FILE, true)));
          targets.add(
              Target.ofStation(
                      name + "-sender",
                      input -> run(variants, ONE_FILE, true, input),
                      () -> seeds(variants, ONE_FILE, false))
                  .upTo(512));
        });
    List<TransferProtocol> batches = List.of(new BinProtocol(true, false), BinProtocol.DEFAULT);
    targets.add(
        Target.ofStation(
            "batch-receiver",
            input -> run(batches, FOLDER, false, input),
            () -> seeds(batches, FOLDER, true)));
    targets.add(
        Target.ofStation(
                "batch-sender",
                input -> run(batches, FOLDER, true, input),
                () -> seeds(batches, FOLDER, false))
            .upTo(512));
    targets.add(
        new Target(
                "listed-paths",
                TransferTargets::listedPaths,
                () -> List.of(Content.text("a/b\na\nA/b/c\noutbox/x\nd:/nul.")))
            .upTo(512));
    targets.add(new Target("file-list", ListFuzzing::check, ListFuzzing::seeds));
    targets.add(
        Target.ofStation("connection", TransferTargets::connection, TransferTargets::mixedSeeds));
    return targets;
  }

  private static ScriptedPeer bench(
      TransferProtocol protocol,
      List<OutgoingFile> files,
      boolean sends,
      Consumer<ScriptedPeer> prepare) {
    ScriptedPeer bench = new ScriptedPeer();
    bench.host = new TestHost(bench.clock, DISK_BYTES);
    bench.host.protocol = protocol;
    prepare.accept(bench);
    if (sends) {
      bench.send(files.toArray(OutgoingFile[]::new));
    } else {
      bench.receive();
    }
    return bench;
  }

  private static void run(
      List<TransferProtocol> variants, List<OutgoingFile> toSend, boolean sends, Bytes input) {
    int choice = input.isEmpty() ? 0 : input.at(0);
    ScriptedPeer bench =
        bench(
            variants.get(choice % variants.size()),
            toSend,
            sends,
            one -> one.link.packetRadio = choice < 128);
    Script.play(input.drop(1), bench.link, bench.clock, line -> typeUnlessFull(bench, line));
    assertThat(bench.host.result).as("the job has ended with its link").isNotNull();
    Map<String, Bytes> files = bench.host.tree();
    for (TransferResult result : sends ? List.<TransferResult>of() : bench.host.attempts()) {
      if (result.outcome().isComplete()) {
        assertThat(files.get(result.name()).size()).isEqualTo(result.length());
      }
    }
    assertThat(files.size())
        .isLessThanOrEqualTo(
            (int) bench.host.outcomes().stream().filter(Outcome::isComplete).count());
  }

  /**
   * A list's hash keeps a fuzzer's changes from reaching its paths, so here each line is a path
   * that is stored as a listed file would be.
   */
  private static void listedPaths(Bytes input) throws IOException {
    Path dir = FileSystemRules.values()[input.size() % 3].newFolder();
    Files.createSymbolicLink(dir.resolve("link"), dir.getParent());
    DownloadFolder downloads = new DownloadFolder(dir);
    Offer offer = new Offer("x", 0, OptionalInt.of(0), Optional.empty());
    List<String> stored = new ArrayList<>();
    for (String path : Text.decode(input).lines().limit(8).toList()) {
      String safe;
      try {
        safe = downloads.safePath("N0CALL", path);
      } catch (IOException refused) {
        continue;
      }
      stored.add(downloads.open("N0CALL", offer, Optional.of(safe), true).commit());
    }
    assertThat(TestHost.tree(dir.getParent()).keySet())
        .hasSameSizeAs(stored)
        .allMatch(path -> path.startsWith("in/"))
        .noneMatch(path -> path.matches("(?is)in/(outbox|sent|log)/.*|.*/\\..*"));
  }

  private static void typeUnlessFull(ScriptedPeer bench, Bytes line) {
    if (bench.host.typed.waiting() < 10) {
      bench.type(line.latin1().replaceAll("[\\r\\n]", ""));
    }
  }

  /** What one of our engines says to the other in a whole transfer, with the pauses. */
  private static List<Bytes> seeds(
      List<TransferProtocol> variants, List<OutgoingFile> files, boolean ofSender) {
    List<Bytes> seeds = new ArrayList<>();
    for (int choice = 0; choice < variants.size(); choice++) {
      ScriptedPeer sender = bench(variants.get(choice), files, true, any -> {});
      ScriptedPeer receiver = bench(variants.get(choice), files, false, any -> {});
      List<Bytes> frames = new ArrayList<>();
      for (int round = 0; round < 40 && sender.host.result == null; round++) {
        List<String> forth = sender.link.take();
        List<String> back = receiver.link.take();
        forth.forEach(receiver.link::says);
        back.forEach(sender.link::says);
        (ofSender ? forth : back).forEach(frame -> frames.add(Content.text(frame)));
        frames.add(Bytes.EMPTY);
        List.of(sender, receiver).forEach(bench -> bench.waitSeconds(2));
      }
      assertThat(receiver.host.tree()).as("the seed is a whole transfer").hasSameSizeAs(files);
      seeds.add(Bytes.of(choice).concat(Script.of(frames)));
    }
    return seeds;
  }

  private static List<Bytes> mixedSeeds() {
    List<TransferProtocol> protocols =
        List.of(BinProtocol.DEFAULT, BinProtocol.PLAIN, new YappProtocol());
    Bytes ourOffer = Bytes.of(0xfe, 0, 2);
    return Streams.concat(
            seeds(protocols, ONE_FILE, true).stream().map(seed -> seed.drop(1)),
            seeds(protocols, FOLDER, true).stream()
                .map(seed -> Bytes.of(0xfe, 0, 229).concat(seed.drop(1))),
            seeds(protocols, FOLDER, false).stream()
                .map(seed -> Bytes.of(0xfe, 0, 146).concat(seed.drop(1))),
            seeds(protocols, ONE_FILE, false).stream().map(seed -> ourOffer.concat(seed.drop(1))))
        .toList();
  }

  /** The public API, whose operator does what the typed steps say. */
  private static void connection(Bytes input) {
    VirtualScheduler clock = new VirtualScheduler();
    FakeLink link = new FakeLink(clock);
    List<FileOffer> offers = new ArrayList<>();
    List<String> notices = new ArrayList<>();
    List<CompletableFuture<?>> results = new ArrayList<>();
    Listener listener =
        new Listener() {
          @Override
          public void offered(Connection connection, FileOffer offer) {
            offers.add(offer);
            clock.schedule(Duration.ofSeconds(offer.length() % 4 == 3 ? 100 : 0), offer::accept);
          }

          @Override
          public void notice(Connection connection, String message) {
            notices.add(message);
          }
        };
    StationSettings settings = new TestHost(clock, DISK_BYTES).settings();
    Connection connection = Station.attach(link, settings, listener, clock, () -> {});
    link.emit(new LinkEvent.Connected(input.size() % 7 == 6));
    List<TransferProtocol> protocols =
        List.of(BinProtocol.DEFAULT, new YappProtocol(), XmodemProtocol.PLAIN);
    Script.play(
        input,
        link,
        clock,
        step -> {
          TransferProtocol protocol = protocols.get(step.at(0) / 8 % protocols.size());
          switch (step.at(0) % 8) {
            case 0 -> connection.abort();
            case 1 -> offers.forEach(offer -> offer.reject("no"));
            case 2 ->
                (step.at(0) < 128 ? ONE_FILE : FOLDER)
                    .forEach(file -> results.add(connection.send(file, protocol)));
            case 3 -> results.add(connection.receive(protocol, ""));
            case 4 -> connection.disconnect();
            case 5 ->
                results.add(
                    step.at(0) >= 224
                        ? connection.collect()
                        : connection.ask(step.at(0) < 128 ? "BGET file" : "BPUT file"));
            case 6 -> connection.sendLine(Content.text("//RPRG f*"));
            default -> connection.sendLine(Content.text("line"));
          }
          clock.advance(Duration.ZERO);
        });
    clock.advance(Duration.ofHours(12));
    assertThat(connection.status().state()).isEqualTo(Connection.State.ENDED);
    assertThat(results).allMatch(CompletableFuture::isDone);
    assertThat(notices).noneMatch(message -> message.startsWith("Internal error"));
  }
}
