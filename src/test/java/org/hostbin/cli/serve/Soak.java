package org.hostbin.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.Protocols;
import org.hostbin.cli.Cli;
import org.hostbin.cli.output.Output;
import org.hostbin.factory.TncFactory;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.SharedFolder;
import org.hostbin.files.TemporaryFolder;
import org.hostbin.link.Callsign;
import org.hostbin.serve.LogEntry;
import org.hostbin.serve.Server;
import org.hostbin.serve.ServerContext;
import org.hostbin.settings.ServePolicy;
import org.hostbin.testing.Air;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;

/**
 * Runs {@code serve} for simulated days on real files, and prints the table of docs/reliability.md.
 * The virtual clock needs no threads, so those are counted in {@link PortLossRun}.
 */
public final class Soak {
  private static final Callsign STATION = Callsign.parse("N0CALL");
  private static final Callsign FRIEND = Callsign.parse("N0CALL-2");

  final SoakCallers visitors;
  final Multiset<String> happenings = TreeMultiset.create();

  private final Air air = new Air();
  private final Path folder;
  private final BuiltInTnc tnc =
      new BuiltInTnc(new TncModel(4, 2000, true, false, false), air.channel.newRadio(), air.clock);
  private MemoryPort cable;

  Soak(Path scratch) throws IOException {
    folder = scratch.resolve("station");
    visitors = new SoakCallers(air, STATION, scratch.resolve("fetched"));
    Path share = Files.createDirectories(scratch.resolve("share"));
    Files.writeString(share.resolve("news.txt"), "The net meets on Sundays.\n".repeat(100));
    DownloadFolder downloads = new DownloadFolder(folder);
    downloads.prepare();
    Instant start = Instant.now();
    InstantSource calendar = () -> start.plus(air.clock.now());
    Output nowhere = new Output(Cli.silentConsole(), false);
    ServeReporter reporter =
        new ServeReporter(
            nowhere,
            new Logbook(folder.resolve(ServerContext.LOG_FOLDER), nowhere::warn),
            calendar);
    ServerContext premises =
        new ServerContext(
            STATION,
            "hostbin",
            ServePolicy.USUAL,
            downloads,
            Optional.of(new SharedFolder(share, List.of())),
            OutboxFolder.in(folder),
            Protocols.all(),
            calendar,
            ((Consumer<LogEntry>) reporter::report).andThen(this::count));
    TncProfile profile = TestStation.profile("builtin").withDefaults(List.of("M IUS"));
    Server server = new Server(premises, air.clock);
    server.end.thenRun(() -> happenings.add("Ended"));
    server.start(
        (settings, listener) ->
            new TncFactory(STATION, settings, listener)
                .start(this::plugIn, profile, air.clock, air.clock));
    air.waitSeconds(10);
  }

  private void count(LogEntry happening) {
    // Outside the listener, where a failure would only be logged.
    air.clock.execute(() -> assertThat(happening.toString()).doesNotContain("Internal error"));
    happenings.add(happening.getClass().getSimpleName());
  }

  private Port plugIn() {
    cable = new MemoryPort("the station's cable", air.clock);
    tnc.plugIn(cable.farEnd());
    return cable;
  }

  /** Visits for that long, a delivery from the outbox, and a TNC that is pulled and comes back. */
  void run(Duration span) throws IOException {
    Duration end = air.clock.now().plus(span);
    Path outbox = Files.createDirectories(OutboxFolder.in(folder).outbox().resolve("" + FRIEND));
    Path letter = Files.writeString(outbox.resolve("letter"), "of " + air.clock.now());
    visitors.awaitCall(FRIEND, () -> Files.notExists(letter));
    cable.farEnd().close();
    air.waitSeconds(60);
    while (air.clock.now().compareTo(end) < 0) {
      visitors.visit();
    }
    // Long enough for the last caller's link to have been found dead.
    air.waitSeconds(900);
  }

  /** Those of this process that lie under {@code place}, or are sockets. Linux only. */
  static long openFiles(String place) throws IOException {
    long count = 0;
    for (Path descriptor : MoreFiles.listFiles(Path.of("/proc/self/fd"))) {
      try {
        count += Files.readSymbolicLink(descriptor).toString().startsWith(place) ? 1 : 0;
      } catch (NoSuchFileException justClosed) {
        // The listing itself had one.
      }
    }
    return count;
  }

  /** Takes the number of days. */
  public static void main(String[] args) throws Exception {
    try (TemporaryFolder scratch = TemporaryFolder.create()) {
      Soak soak = new Soak(scratch.folder());
      for (int day = 1; day <= Integer.parseInt(args[0]); day++) {
        soak.run(Duration.ofDays(day).minus(soak.air.clock.now()));
        System.out.println("Day " + day + ", " + soak.visitors.visits + " callers: " + load());
      }
      System.out.println(soak.happenings + " " + soak.visitors.outcomes);
    }
    try (TemporaryFolder scratch = TemporaryFolder.create();
        PortLossRun replugs = new PortLossRun(scratch.folder())) {
      for (int count = 1; count <= Integer.parseInt(args[0]); count++) {
        replugs.once();
        System.out.println("Real port lost " + count + " times: " + load());
      }
    }
  }

  private static String load() throws IOException {
    System.gc();
    long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    return "%s KB of heap, %s threads, %s open files"
        .formatted(heap / 1024, Thread.getAllStackTraces().size(), openFiles(""));
  }
}
