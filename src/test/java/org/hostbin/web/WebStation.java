package org.hostbin.web;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.hostbin.Protocols;
import org.hostbin.base.Scheduler;
import org.hostbin.cli.Cli;
import org.hostbin.cli.options.AirSpeed;
import org.hostbin.cli.output.Output;
import org.hostbin.cli.serve.TestReporter;
import org.hostbin.data.Bytes;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.serve.LogEntry;
import org.hostbin.serve.Server;
import org.hostbin.serve.ServerContext;
import org.hostbin.settings.ServePolicy;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.SizeOrTime;
import org.hostbin.sim.demo.DemoStations;
import org.hostbin.transfer.TransferResult;

/** The station of {@code serve --web --demo}, on a faster channel that a test can cut. */
final class WebStation implements AutoCloseable {
  final Path dir;
  final Path peers;
  final DemoStations stations;
  final Server server;
  final ServerContext context;

  /** One for each request that is waiting for its browser. They run only if the test runs them. */
  final List<Runnable> deadlines = new CopyOnWriteArrayList<>();

  WebServer web;

  private final WebContext webContext;

  WebStation(Path home, double speed) throws IOException, SettingsException {
    dir = home.resolve("station");
    peers = home.resolve("peers");
    stations = new DemoStations(peers, speed);
    DownloadFolder downloads = new DownloadFolder(dir);
    downloads.prepare();
    TestReporter reporter = new TestReporter(new Output(Cli.silentConsole(), false), dir);
    context =
        new ServerContext(
            DemoStations.OPERATOR,
            "hostbin",
            ServePolicy.DEFAULT,
            downloads,
            Optional.empty(),
            OutboxFolder.in(dir),
            Protocols.all(),
            InstantSource.system(),
            reporter::report);
    server = new Server(context, stations.operatorThread);
    CompletableFuture.runAsync(
            () -> server.start(stations::startOperatorTnc), stations.operatorThread)
        .join();
    AirSpeed air = AirSpeed.of(OptionalInt.of(1200), Protocols.bin());
    webContext =
        new WebContext(
            context,
            () -> server.control,
            stations.operatorThread,
            reporter.recent(),
            DemoStations.PEERS,
            air::timeFor,
            limit -> SizeOrTime.parse(limit).bytes(air::bytesIn),
            true);
  }

  WebStation listen(String address) throws IOException {
    web = WebServer.bind(WebAddress.parse(address), webContext, new ManualTimers());
    web.start();
    return this;
  }

  int port() {
    return URI.create(web.link()).getPort();
  }

  Socket connect() throws IOException {
    return new RawHttp(port()).connect();
  }

  RawHttp.Answer ask(String request, Bytes body, String... headers) throws IOException {
    return new RawHttp(port()).ask(request, body, headers);
  }

  RawHttp.Answer ask(String request, String... headers) throws IOException {
    return ask(request, Bytes.EMPTY, headers);
  }

  /** As if a caller had sent a file that was stored under this path. */
  void logAsReceived(String path) {
    TransferResult result = new TransferResult(path, 1, 0, 1, TransferResult.Outcome.VERIFIED, "");
    CompletableFuture.runAsync(
            () -> context.log().accept(new LogEntry.File("N0CALL-3", false, result, 0)),
            stations.operatorThread)
        .join();
  }

  JsonObject state() throws IOException {
    return ask("GET /api/state").json();
  }

  @Override
  public void close() throws IOException {
    web.close();
    stations.close();
  }

  private final class ManualTimers implements Scheduler {
    @Override
    public Duration now() {
      return Duration.ZERO;
    }

    @Override
    public Scheduled schedule(Duration delay, Runnable task) {
      deadlines.add(task);
      return () -> deadlines.remove(task);
    }
  }
}
