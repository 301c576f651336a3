package org.hostbin.sim.demo;

import com.google.common.base.Ticker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.Fragment;
import org.hostbin.link.Callsign;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.radio.Redial;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;

/**
 * One run of {@code hostbin demo}: a simulated transfer with a line of chat, and a cut of the
 * channel halfway through the file.
 */
public final class DemoRun {
  private static final Callsign SENDER = SimulatedTransfer.SENDER;
  private static final Callsign RECEIVER = SimulatedTransfer.RECEIVER;
  private static final String CHAT = "Hello from the middle of the file.";
  private static final int BITRATE = 1200;
  private static final int SEED = 1;

  /**
   * A file this large gets its chat line an eighth of the way in. A smaller one gets it at once, or
   * the line could still be queued when the channel is cut.
   */
  private static final int MIN_BYTES_FOR_LATE_CHAT = 16 * 1024;

  /** What the second attempt does after the link was cut. */
  public enum AfterCut {
    RESUME,
    /** The receiver deletes its fragment, as most other programs would. */
    START_OVER
  }

  /**
   * The outcome of the run.
   *
   * @param received the receiver's result of the last attempt
   * @param keyed how long the two transmitters were on
   */
  public record Result(Optional<TransferResult> received, Duration elapsed, Duration keyed) {}

  private final VirtualScheduler clock = new VirtualScheduler(Ticker.systemTicker());
  private final SimulatedChannel channel = new SimulatedChannel(clock, BITRATE, 0, SEED);
  private final SimulatedTransfer transfer;
  private final OutgoingFile file;
  private final DownloadFolder downloads;
  private final AfterCut afterCut;
  private final BiConsumer<Duration, String> onStep;
  private Optional<TransferResult> received = Optional.empty();
  private boolean chatSent;
  private boolean wasCut;

  /** {@code onStep} is given the channel time and a sentence for each step of the run. */
  public DemoRun(
      OutgoingFile file, Path folder, AfterCut afterCut, BiConsumer<Duration, String> onStep)
      throws SettingsException {
    transfer =
        new SimulatedTransfer(
            clock,
            channel,
            new SimulatedTransfer.StationSetup(
                TncModel.STANDARD, Profiles.load(Profiles.BUILT_IN).tnc(), BinProtocol.DEFAULT));
    this.file = file;
    this.afterCut = afterCut;
    this.onStep = onStep;
    downloads = new DownloadFolder(folder);
  }

  public Result run() {
    SimulatedTransfer.Result result =
        transfer.run(file, downloads, new SenderListener(), new ReceiverListener());
    return new Result(received, result.airTime(), result.channel().keyed());
  }

  private final class SenderListener implements Listener {
    @Override
    public void calling(Connection connection) {
      reportStep(SENDER + " calls " + RECEIVER + ".");
    }

    @Override
    public void redialling(Connection connection, Redial redial) {
      channel.setCut(false);
      reportStep("The path is back.");
    }

    @Override
    public void started(Connection connection, Progress start) {
      reportStep(
          SENDER
              + (start.offset() > 0 ? " resumes at byte " + start.offset() + "." : " is sending."));
    }

    @Override
    public void progress(Connection connection, Progress now) {
      if (!chatSent
          && (file.size() < MIN_BYTES_FOR_LATE_CHAT || now.position() >= file.size() / 8)) {
        chatSent = true;
        reportStep(SENDER + " types a line.");
        connection.sendLine(Bytes.ofUtf8(CHAT));
      }
    }

    @Override
    public void finished(Connection connection, TransferResult result, boolean sending) {
      boolean confirmed = result.outcome() == TransferResult.Outcome.VERIFIED;
      reportStep(
          SENDER
              + (confirmed ? " has the checksum confirmed." : " stops: " + result.detail() + "."));
    }
  }

  private final class ReceiverListener implements Listener {
    @Override
    public void chat(Connection connection, Bytes line) {
      reportStep(RECEIVER + " reads: " + Text.decode(line));
    }

    @Override
    public void progress(Connection connection, Progress now) {
      if (!wasCut && now.position() > 0 && now.position() >= file.size() / 2) {
        wasCut = true;
        channel.setCut(true);
        reportStep("The radio path is cut at byte " + now.position() + ".");
      }
    }

    @Override
    public void finished(Connection connection, TransferResult result, boolean sending) {
      received = Optional.of(result);
      if (result.outcome().isComplete()) {
        reportStep(RECEIVER + " has the whole file.");
      } else if (afterCut == AfterCut.RESUME) {
        reportStep(RECEIVER + " has kept " + result.position() + " bytes.");
      } else {
        // Deferred, because an exception thrown inside a listener would only be logged.
        clock.execute(DemoRun.this::deleteFragments);
      }
    }
  }

  private void deleteFragments() {
    try {
      for (Fragment fragment : downloads.fragments()) {
        downloads.delete(fragment);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void reportStep(String text) {
    onStep.accept(clock.now(), text);
  }
}
