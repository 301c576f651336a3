package org.hostbin.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.bytes.Text;
import org.hostbin.hostmode.HostModeTnc;
import org.hostbin.hostmode.TncProfile;
import org.hostbin.hostmode.TncSettings;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.port.MemoryPort;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.sim.SimulatedChannel;
import org.hostbin.softtnc.SoftTnc;
import org.hostbin.softtnc.TncModel;
import org.hostbin.station.AnswerJob;
import org.hostbin.station.DialJob;
import org.hostbin.station.Job;
import org.hostbin.station.PeerSettings;
import org.hostbin.station.Session;
import org.hostbin.station.Station;
import org.hostbin.station.StationEvent;
import org.hostbin.station.TypedLines;
import org.hostbin.store.DownloadFolder;
import org.hostbin.store.Fragment;
import org.hostbin.time.VirtualScheduler;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.bin.BinProtocol;

/**
 * Two whole stations on a simulated channel, in virtual time, with a cut halfway through a file.
 */
final class DemoRun {
  private static final Callsign SENDER = Callsign.parse("N0CALL-1");
  private static final Callsign RECEIVER = Callsign.parse("N0CALL-2");
  private static final String CHAT = "Hello from the middle of the file.";
  private static final int BITRATE = 1200;
  private static final int SEED = 1;

  /** In a smaller file a line typed later could still be queued when the cut comes. */
  private static final int ROOM_FOR_LATE_CHAT_BYTES = 16 * 1024;

  /**
   * What the run came to.
   *
   * @param received the receiver's last word on the file
   * @param keyed how long the two transmitters were on
   */
  record Result(Optional<TransferResult> received, Duration elapsed, Duration keyed) {}

  private final VirtualScheduler clock = new VirtualScheduler();
  private final SimulatedChannel channel = new SimulatedChannel(clock, BITRATE, 0, SEED);
  private final TypedLines typed = new TypedLines();
  private final List<Session.End> ends = new ArrayList<>();
  private final OutgoingFile file;
  private final DownloadFolder downloads;
  private final boolean resume;
  private final BiConsumer<Duration, String> narrator;
  private Runnable linesTyped = () -> {};
  private Optional<TransferResult> received = Optional.empty();
  private boolean chatted;
  private boolean wasCut;

  /** Without {@code resume} the receiver loses its fragment, as most programs would. */
  DemoRun(OutgoingFile file, Path folder, boolean resume, BiConsumer<Duration, String> narrator) {
    this.file = file;
    this.resume = resume;
    this.narrator = narrator;
    downloads = new DownloadFolder(folder);
  }

  Result run() throws SettingsException {
    TncProfile profile = Profiles.load("thefirmware").withSetup(List.of("P 63"));
    Station receiver = station(new TypedLines(), this::atReceiver);
    Station sender = station(typed, this::atSender);
    start(
        receiver,
        new TncSettings(profile, RECEIVER, true),
        tnc -> new AnswerJob(receiver, peer -> downloads.inboxFor(peer, Optional.empty()), true));
    Session sending =
        start(
            sender,
            new TncSettings(profile, SENDER, false),
            tnc ->
                DialJob.sending(
                    sender,
                    new DialJob.Plan(() -> tnc.call(Route.to(RECEIVER)), List.of(), 3),
                    List.of(file)));
    linesTyped = sending::linesTyped;
    clock.runUntil(() -> ends.size() == 2, Duration.ofSeconds(3600 + file.size() / 25));
    return new Result(received, clock.now(), channel.totals().keyed());
  }

  private Station station(TypedLines lines, Consumer<StationEvent> events) {
    return new Station(
        clock,
        new BinProtocol(),
        Duration.ofMinutes(5),
        peer -> new PeerSettings(true, false),
        lines,
        events);
  }

  private Session start(Station station, TncSettings settings, Function<HostModeTnc, Job> job) {
    MemoryPort cable = new MemoryPort("the built-in TNC", clock);
    new SoftTnc(TncModel.STANDARD, channel.newRadio(), clock).plugIn(cable.farEnd());
    Session session = new Session(station, ends::add);
    session.runOnTnc(cable, settings, clock, job, frame -> {});
    return session;
  }

  private void atSender(StationEvent event) {
    if (event instanceof StationEvent.Calling) {
      say(SENDER + " calls " + RECEIVER + ".");
    } else if (event instanceof StationEvent.Retrying) {
      channel.setCut(false);
      say("The path is back.");
    } else if (event instanceof StationEvent.OnLink onLink) {
      if (onLink.event() instanceof TransferEvent.Started started) {
        say(
            SENDER
                + (started.offset() > 0
                    ? " resumes at byte " + started.offset() + "."
                    : " is sending."));
        chatIf(file.size() < ROOM_FOR_LATE_CHAT_BYTES);
      } else if (onLink.event() instanceof TransferEvent.Progress progress) {
        chatIf(progress.position() >= file.size() / 8);
      } else if (onLink.event() instanceof TransferEvent.Finished finished) {
        TransferResult result = finished.result();
        boolean confirmed = result.outcome() == TransferResult.Outcome.VERIFIED;
        say(
            SENDER
                + (confirmed
                    ? " has the checksum confirmed."
                    : " stops: " + result.detail() + "."));
      }
    }
  }

  private void chatIf(boolean now) {
    if (now && !chatted) {
      chatted = true;
      say(SENDER + " types a line.");
      typed.add(CHAT);
      linesTyped.run();
    }
  }

  private void atReceiver(StationEvent event) {
    if (!(event instanceof StationEvent.OnLink onLink)) {
      return;
    }
    if (onLink.event() instanceof TransferEvent.Chat chat) {
      say(RECEIVER + " reads: " + Text.decode(chat.line()));
    } else if (onLink.event() instanceof TransferEvent.Progress progress) {
      if (!wasCut && progress.position() > 0 && progress.position() >= file.size() / 2) {
        wasCut = true;
        channel.setCut(true);
        say("The radio path is cut at byte " + progress.position() + ".");
      }
    } else if (onLink.event() instanceof TransferEvent.Finished finished) {
      received = Optional.of(finished.result());
      if (finished.result().outcome().isComplete()) {
        say(RECEIVER + " has the whole file.");
      } else if (resume) {
        say(RECEIVER + " has kept " + finished.result().position() + " bytes.");
      } else {
        loseFragments();
      }
    }
  }

  private void loseFragments() {
    try {
      for (Fragment fragment : downloads.fragments()) {
        downloads.delete(fragment);
      }
    } catch (IOException failure) {
      throw new Failure(Exit.FAILED, "cannot delete the demo's fragment", failure);
    }
  }

  private void say(String words) {
    narrator.accept(clock.now(), words);
  }
}
