package org.hostbin.sim.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.hostbin.Protocols;
import org.hostbin.base.LineBuffer;
import org.hostbin.base.RealScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.factory.TncFactory;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.SharedFolder;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.serve.Server;
import org.hostbin.serve.ServerContext;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.ServePolicy;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.StationSettings;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;

/**
 * The simulated channel of {@code term --demo} and {@code serve --demo}, in real time: the
 * operator's TNC, an unattended station, and a station that echoes text.
 */
public final class DemoStations implements AutoCloseable {
  public static final List<String> WELCOME =
      List.of(
          "hostbin as N0CALL-1 on a simulated 9600-baud channel. Try, one after another:",
          "  /connect N0CALL-2      an unattended station",
          "  //DIR                  what it has",
          "  //RPRG map.bin         fetch a file",
          "  /connect N0CALL-3      a station that talks back, on a second channel");

  public static final Callsign OPERATOR = Callsign.parse("N0CALL-1");
  public static final List<Callsign> PEERS =
      List.of(Callsign.parse("N0CALL-2"), Callsign.parse("N0CALL-3"));
  public static final int BITRATE = 9600;

  private static final int MAP_BYTES = 12_000;
  private static final Duration BEACON_INTERVAL = Duration.ofSeconds(60);

  /** The thread of the operator's station. */
  public final RealScheduler operatorThread;

  private final RealScheduler scheduler;
  private final SimulatedChannel channel;
  private final TncProfile profile =
      Profiles.load(Profiles.BUILT_IN).tnc().withSetup(List.of("T 10", "W 3", "P 40"));
  private final Port operatorPort;

  public DemoStations(Path folder) throws IOException, SettingsException {
    this(folder, 1);
  }

  /** {@code speed} is how many seconds pass on the channel in a real one. */
  public DemoStations(Path folder, double speed) throws IOException, SettingsException {
    scheduler = new RealScheduler("air", speed, Throwable::printStackTrace);
    operatorThread = new RealScheduler("station", speed, Throwable::printStackTrace);
    channel = new SimulatedChannel(scheduler, BITRATE, 0, 1);
    operatorPort = newTnc();
    Port serverPort = newTnc();
    Port echoPort = newTnc();
    ServerContext context = serverContext(folder);
    scheduler.execute(
        () ->
            new Server(context, scheduler)
                .start(
                    (settings, server) ->
                        new TncFactory(context.mycall(), settings, server)
                            .start(() -> serverPort, profile, scheduler, scheduler)));
    StationSettings echoSettings =
        StationSettings.of(Option.ANSWERS_CALLS)
            .withDownloads(new DownloadFolder(folder.resolve("talker")));
    Tnc echoTnc =
        new TncFactory(Callsign.parse("N0CALL-3"), echoSettings, new EchoListener())
            .start(() -> echoPort, profile, scheduler, scheduler);
    scheduler.schedule(Duration.ofSeconds(5), () -> beacon(echoTnc));
  }

  private Port newTnc() {
    MemoryPort cable = new MemoryPort("the simulated TNC", scheduler);
    new BuiltInTnc(TncModel.STANDARD, channel.newRadio(), scheduler).plugIn(cable.farEnd());
    return cable;
  }

  private static ServerContext serverContext(Path folder) throws IOException {
    Path share = Files.createDirectories(folder.resolve("share"));
    byte[] map = new byte[MAP_BYTES];
    new SplittableRandom(MAP_BYTES).nextBytes(map);
    Files.write(share.resolve("map.bin"), map);
    Files.writeString(
        share.resolve("news.txt"),
        "The net meets on Sundays at ten.\nThe digipeater on the hill is back on the air.\n");
    Path serverFolder = folder.resolve("server");
    return new ServerContext(
        Callsign.parse("N0CALL-2"),
        "hostbin demo",
        ServePolicy.DEFAULT,
        new DownloadFolder(serverFolder),
        Optional.of(new SharedFolder(share, List.of())),
        OutboxFolder.in(serverFolder),
        Protocols.all(),
        InstantSource.system(),
        entry -> {});
  }

  private void beacon(Tnc echoTnc) {
    CompletableFuture<?> unused =
        echoTnc.unproto(Route.parse("CQ"), Bytes.ofUtf8("N0CALL-3 is listening.\r"));
    scheduler.schedule(BEACON_INTERVAL, () -> beacon(echoTnc));
  }

  public Tnc startOperatorTnc(StationSettings settings, Listener listener) {
    TncProfile monitoring = profile.withSetup(List.of(TncProfile.MONITOR_ALL));
    return new TncFactory(OPERATOR, settings, listener)
        .start(() -> operatorPort, monitoring, scheduler, operatorThread);
  }

  /** While it is cut, nobody hears anybody. */
  public void setCut(boolean cut) {
    scheduler.execute(() -> channel.setCut(cut));
  }

  @Override
  public void close() {
    scheduler.close();
    operatorThread.close();
  }

  /** Echoes each line, and accepts any file. */
  private static final class EchoListener implements Listener {
    private final LineBuffer lines = new LineBuffer();

    @Override
    public void connected(Connection connection) {
      connection.sendLine(
          Bytes.ofUtf8("Hello! I repeat what you say, and take any file you /send."));
    }

    @Override
    public void text(Connection connection, Bytes text) {
      lines.add(text).stream()
          .filter(line -> !line.isEmpty())
          .forEach(line -> chat(connection, line));
    }

    @Override
    public void chat(Connection connection, Bytes line) {
      connection.sendLine(Bytes.ofUtf8("You said: ").concat(line).take(Connection.MAX_LINE_BYTES));
    }

    @Override
    public void offered(Connection connection, FileOffer offer) {
      offer.accept();
    }
  }
}
