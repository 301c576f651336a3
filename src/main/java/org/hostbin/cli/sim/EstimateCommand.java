package org.hostbin.cli.sim;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Ticker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.cli.options.AirSpeed;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.ProtocolOptions;
import org.hostbin.cli.options.ShrinkOption;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.cli.output.ProgressText;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.SourceFiles;
import org.hostbin.files.TemporaryFolder;
import org.hostbin.radio.Listener;
import org.hostbin.settings.Profile;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.sim.demo.SimulatedTransfer;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hostbin estimate}: measures a file's airtime by sending it over a simulated channel. */
@Command(
    name = "estimate",
    description = "Tell how long a file will take, by sending it between two simulated stations.")
public final class EstimateCommand implements Callable<Integer> {
  /** A day and a half on the air, and up to ten minutes to compress. */
  private static final int MAX_FILE_BYTES = 16 * 1024 * 1024;

  private final GlobalOptions global;

  @Parameters(paramLabel = "FILE", description = "A file of up to 16 MB.")
  private @Nullable Path file;

  @Mixin private ChannelOptions channel;
  @Mixin private ProtocolOptions protocol;
  @Mixin private ShrinkOption shrink;

  @Option(names = "--no-compress", description = "Do not compress.")
  private boolean noCompress;

  @Option(
      names = "--profile",
      paramLabel = "NAME|FILE",
      description = "The kind of TNC to simulate, with its window and timers (default: kiss).")
  private String profile = "kiss";

  public EstimateCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    if (Ascii.equalsIgnoreCase(profile.strip(), Profiles.DIRECT)) {
      throw CommandFailure.usage(
          "estimate simulates a radio channel, so it needs the profile of a TNC.");
    }
    Profile loaded = Profiles.load(profile);
    TransferProtocol chosen = protocol.choose(!noCompress);
    SimulatedTransfer.StationSetup setup =
        loaded.kiss().isPresent()
            ? SimulatedTransfer.StationSetup.onKiss(loaded, chosen)
            : new SimulatedTransfer.StationSetup(
                loaded.name().equals(Profiles.BUILT_IN)
                    ? TncModel.STANDARD
                    : TncModel.LIKE_FIRMWARE,
                Profiles.forBuiltInTnc(profile).withDefaults(List.of("P 63")),
                chosen);
    VirtualScheduler clock = new VirtualScheduler(Ticker.systemTicker());
    SimulatedTransfer transfer = new SimulatedTransfer(clock, channel.create(clock), setup);
    try (SourceFiles sources = new SourceFiles();
        TemporaryFolder temp = TemporaryFolder.create()) {
      AirSpeed speed = AirSpeed.of(OptionalInt.of(channel.bitrate()), chosen);
      OutgoingFile original = sources.open(requireNonNull(file));
      OutgoingFile source = shrink.apply(List.of(original), speed, global.output()).get(0);
      if (source.size() > MAX_FILE_BYTES) {
        throw CommandFailure.usage(
            "estimate takes files of up to 16 MB, and " + file + " is larger.");
      }
      DownloadFolder inbox = new DownloadFolder(temp.folder());
      Listener progress = new EstimateProgress(global.output(), Ticker.systemTicker());
      return show(source, transfer.run(source, inbox, progress, new Listener() {}));
    } catch (IOException failure) {
      throw CommandFailure.ofFiles("cannot use the temporary folder", failure);
    }
  }

  private int show(OutgoingFile source, SimulatedTransfer.Result result) {
    Output output = global.output();
    output.status("");
    if (!result.sent().succeeded()) {
      String cause =
          result.sent().files().stream()
              .map(TransferResult::detail)
              .findFirst()
              .orElse(result.sent().problem());
      return output.end(
          ExitStatus.FAILED,
          "on such a channel, with the usual timeout and retries, it would fail: " + cause + ".",
          JsonLine.result());
    }
    double rate = Math.round(result.bytesPerSecond() * 10) / 10.0;
    output.result(
        "%s: %s bytes take %s on the air, at %s B/s."
            .formatted(
                source.name(), source.size(), ProgressText.duration(result.airTime()), rate));
    return output.done(
        shrink
            .describeIn(JsonLine.result())
            .with("bytes", source.size())
            .with("air_seconds", result.airTime().toMillis() / 1e3)
            .with("bytes_per_second", rate));
  }
}
