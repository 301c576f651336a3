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
 * Runs {@code serve} for simulated days on real files with its web page open, and prints the table
 * of docs/reference/reliability.md. The virtual clock needs no threads, so those are counted in
 * {@link PortLossRun}.
 */
public final class Soak {
  private static final Callsign STATION = Callsign.parse("N0CALL");
  private static final Callsign OUTBOX_RECIPIENT = Callsign.parse("N0CALL-2");

  final SoakCallers callers;
  final Multiset<String> logEntryCounts = TreeMultiset.create();

  final Air air = new Air();
  final ServeReporter reporter;
  final ServerContext context;
  final Server server;

  private final Path folder;
  private final BuiltInTnc tnc =
      new BuiltInTnc(new TncModel(4, 2000, true, false, false), air.channel.newRadio(), air.clock);
  private MemoryPort cable;

  Soak(Path temp) throws IOException {
    folder = temp.resolve("station");
    callers = new SoakCallers(air, STATION, temp.resolve("fetched"));
    Path share = Files.createDirectories(temp.resolve("share"));
    Files.writeString(share.resolve("news.txt"), "The net meets on Sundays.\n".repeat(100));
    DownloadFolder downloads = new DownloadFolder(folder);
    downloads.prepare();
    Instant start = Instant.now();
    InstantSource wallClock = () -> start.plus(air.clock.now());
    Output silent = new Output(Cli.silentConsole(), false);
    reporter =
        new ServeReporter(
            silent, new Logbook(folder.resolve(DownloadFolder.LOG), silent::warn), wallClock);
    context =
        new ServerContext(
            STATION,
            "hostbin",
            ServePolicy.DEFAULT,
            downloads,
            Optional.of(new SharedFolder(share, List.of())),
            OutboxFolder.in(folder),
            Protocols.all(),
            wallClock,
            ((Consumer<LogEntry>) reporter::report).andThen(this::count));
    TncProfile profile = TestStation.profile("builtin").withDefaults(List.of("M IUS"));
    server = new Server(context, air.clock);
    server.end.thenRun(() -> logEntryCounts.add("Ended"));
    server.start(
        (settings, listener) ->
            new TncFactory(STATION, settings, listener)
                .start(this::plugIn, profile, air.clock, air.clock));
    air.waitSeconds(10);
  }

  private void count(LogEntry entry) {
    // Deferred, because an assertion that failed inside a listener would only be logged.
    air.clock.execute(() -> assertThat(entry.toString()).doesNotContain("Internal error"));
    logEntryCounts.add(entry.getClass().getSimpleName());
  }

  private Port plugIn() {
    cable = new MemoryPort("the station's cable", air.clock);
    tnc.plugIn(cable.farEnd());
    return cable;
  }

  /**
   * Delivers one file from the outbox, unplugs the TNC once, and takes calls until {@code span} is
   * over.
   */
  void run(Duration span) throws IOException {
    Duration end = air.clock.now().plus(span);
    Path outbox =
        Files.createDirectories(OutboxFolder.in(folder).outbox().resolve("" + OUTBOX_RECIPIENT));
    Path outboxFile = Files.writeString(outbox.resolve("letter"), "of " + air.clock.now());
    callers.awaitCall(OUTBOX_RECIPIENT, () -> Files.notExists(outboxFile));
    cable.farEnd().close();
    air.waitSeconds(60);
    while (air.clock.now().compareTo(end) < 0) {
      callers.makeCall();
    }
    // Long enough for the last caller's link to have been found dead.
    air.waitSeconds(900);
  }

  /**
   * Counts this process's file descriptors whose target starts with {@code prefix}: a folder, or
   * "socket:". Linux only.
   */
  static long openFiles(String prefix) throws IOException {
    long count = 0;
    for (Path descriptor : MoreFiles.listFiles(Path.of("/proc/self/fd"))) {
      try {
        count += Files.readSymbolicLink(descriptor).toString().startsWith(prefix) ? 1 : 0;
      } catch (NoSuchFileException justClosed) {
        // The descriptor that listed the folder has been closed since.
      }
    }
    return count;
  }

  /** The one argument is the number of days. */
  public static void main(String[] args) throws Exception {
    try (TemporaryFolder temp = TemporaryFolder.create()) {
      Soak soak = new Soak(temp.folder());
      try (SoakPage page = new SoakPage(soak, temp.folder())) {
        for (int day = 1; day <= Integer.parseInt(args[0]); day++) {
          soak.run(Duration.ofDays(day).minus(soak.air.clock.now()));
          System.out.println(
              "Day "
                  + day
                  + ", "
                  + soak.callers.calls
                  + " callers, "
                  + page.answers
                  + " page requests: "
                  + resourceUse());
        }
      }
      System.out.println(soak.logEntryCounts + " " + soak.callers.outcomes);
    }
    try (TemporaryFolder temp = TemporaryFolder.create();
        PortLossRun portLoss = new PortLossRun(temp.folder())) {
      for (int count = 1; count <= Integer.parseInt(args[0]); count++) {
        portLoss.dropPortAndAwaitReopen();
        System.out.println("Real port lost " + count + " times: " + resourceUse());
      }
    }
  }

  private static String resourceUse() throws IOException {
    System.gc();
    long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    return "%s KB of heap, %s threads, %s open files"
        .formatted(heap / 1024, Thread.getAllStackTraces().size(), openFiles(""));
  }
}
