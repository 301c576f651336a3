package org.hostbin.cli.serve;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.hostbin.Protocols;
import org.hostbin.factory.TncFactory;
import org.hostbin.files.DownloadFolder;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.settings.StationSettings;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** The callers of the soak test, each with a new callsign, some well and some badly behaved. */
final class SoakCallers {
  final Multiset<Outcome> outcomes = TreeMultiset.create();
  int calls;

  private final Air air;
  private final Route station;
  private final Path downloads;
  private final BuiltInTnc tnc;
  private final TncProfile profile = TestStation.profile("builtin", "max-channels=2");
  private final SplittableRandom random = new SplittableRandom(1);

  SoakCallers(Air air, Callsign station, Path downloads) {
    this.air = air;
    this.station = Route.to(station);
    this.downloads = downloads;
    tnc =
        new BuiltInTnc(
            new TncModel(2, 2000, true, false, false), air.channel.newRadio(), air.clock);
  }

  private Tnc open(Callsign call) {
    Listener acceptsAll =
        new Listener() {
          @Override
          public void offered(Connection connection, FileOffer offer) {
            offer.accept();
          }

          @Override
          public void finished(Connection connection, TransferResult result, boolean sending) {
            outcomes.add(result.outcome());
          }
        };
    StationSettings settings =
        StationSettings.of(StationSettings.Option.ANSWERS_CALLS)
            .withDownloads(new DownloadFolder(downloads));
    MemoryPort cable = new MemoryPort("a caller's cable", air.clock);
    tnc.plugIn(cable.farEnd());
    return new TncFactory(call, settings, acceptsAll)
        .start(() -> cable, profile, air.clock, air.clock);
  }

  private void leave(Tnc caller) {
    air.runUntil(caller.leave(Duration.ofMinutes(3))::isDone);
  }

  /** Only listens, so that the station can deliver its outbox. */
  void awaitCall(Callsign call, BooleanSupplier delivered) {
    Tnc caller = open(call);
    air.runUntil(delivered);
    leave(caller);
  }

  void makeCall() {
    Tnc caller = open(new Callsign("N%05d".formatted(++calls), 0));
    Connection link = caller.call(station);
    OutgoingFile file =
        Content.file("file" + calls, Content.awkward(random.nextInt(20_000), calls));
    switch (calls % 10) {
      case 0, 1 -> link.send(file, Protocols.bin());
      case 2 -> link.send(file, BinProtocol.PLAIN);
      case 3 -> link.send(file, new YappProtocol());
      case 4 -> sendLines(link, "//DIR", "//MH", "//READ news.txt", "//RPRG news.txt");
      case 5 -> sendLines(link, "//RYAPP news.txt", "//RPRG missing", "//WXMODEM never");
      case 6 -> sendLines(link, "#BIN#99999999999", "#BIN#5000#|1#$0#unfinished");
      case 7 -> sendLines(link, Content.awkward(3000, calls).latin1().split("[\r\n]"));
      case 8 -> sendLines(link, "hello, and then nothing");
      default -> cutChannelDuringUpload(link);
    }
    air.waitSeconds(random.nextInt(240, 900));
    leave(caller);
  }

  private static void sendLines(Connection link, String... lines) {
    Stream.of(lines).forEach(line -> link.sendLine(Content.text(line).take(1000)));
  }

  private void cutChannelDuringUpload(Connection link) {
    link.send(Content.file("long", Content.random(50_000, calls)), Protocols.bin());
    air.waitSeconds(60);
    air.channel.setCut(true);
    air.waitSeconds(600);
    air.channel.setCut(false);
  }
}
