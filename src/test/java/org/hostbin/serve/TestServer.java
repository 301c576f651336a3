package org.hostbin.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.SharedFolder;
import org.hostbin.link.Callsign;
import org.hostbin.settings.ServePolicy;
import org.hostbin.testing.Air;
import org.hostbin.testing.TestStation;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/** A whole unattended station on the simulated channel, sharing its own download folder. */
public final class TestServer {
  static final Instant EPOCH = Instant.parse("2001-02-03T04:05:00Z");

  public final TestStation site;
  final Path folder;
  final List<LogEntry> log = new ArrayList<>();
  ServePolicy policy = ServePolicy.DEFAULT;
  Instant epoch = EPOCH;
  List<TransferProtocol> protocols = Protocols.all();
  boolean ended;

  Server server;
  private final Air air;

  public TestServer(Air air, String call) {
    this.air = air;
    site = air.station(call);
    folder = site.host.folder;
  }

  public TestServer start() throws IOException {
    DownloadFolder downloads = new DownloadFolder(folder);
    downloads.prepare();
    OutboxFolder outbox = OutboxFolder.in(folder);
    outbox.prepare();
    ServerContext premises =
        new ServerContext(
            site.call,
            "hostbin 0",
            policy,
            downloads,
            Optional.of(new SharedFolder(folder, List.of(outbox.outbox(), outbox.sent()))),
            outbox,
            protocols,
            () -> epoch.plus(air.clock.now()),
            log::add);
    site.profile = site.profile.withDefaults(List.of("M IUS"));
    ended = false;
    server = new Server(premises, air.clock);
    server.end.thenRun(() -> ended = true);
    int before = all(LogEntry.Ready.class).size();
    server.start(
        (settings, listener) -> site.start(settings.withPeers(call -> site.host.peers), listener));
    air.runUntil(() -> ended || all(LogEntry.Ready.class).size() > before);
    return this;
  }

  void stop() {
    server.stop();
    air.runUntil(() -> ended);
  }

  public void put(String path, Bytes content) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.write(folder.resolve(path), content.toArray());
  }

  <T extends LogEntry> List<T> all(Class<T> kind) {
    return log.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public List<TransferResult> attempts() {
    return all(LogEntry.File.class).stream().map(LogEntry.File::result).toList();
  }

  int held() {
    return site.host.fragments().stream().mapToInt(Bytes::size).sum();
  }

  static ServePolicy policy(
      long quota, long minFree, List<Callsign> allowed, List<Callsign> denied) {
    ServePolicy usual = ServePolicy.DEFAULT;
    return new ServePolicy(
        "",
        "",
        20_000,
        quota,
        minFree,
        allowed,
        denied,
        usual.idleLimit(),
        Duration.ofDays(1),
        false,
        false);
  }

  static ServePolicy verifiedOnly() {
    ServePolicy usual = ServePolicy.DEFAULT;
    return new ServePolicy(
        "",
        "",
        usual.maxFileBytes(),
        usual.quotaBytes(),
        0,
        List.of(),
        List.of(),
        usual.idleLimit(),
        usual.fragmentLifetime(),
        false,
        true);
  }
}
