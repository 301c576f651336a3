package org.hostbin.cli.sim;

import com.google.common.base.Ticker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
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
import org.hostbin.cli.output.ProgressText;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.SourceFiles;
import org.hostbin.files.TemporaryFolder;
import org.hostbin.radio.Listener;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.hostbin.sim.demo.SimulatedTransfer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hostbin estimate}: measures airtime by sending files over a simulated channel. */
@Command(
    name = "estimate",
    description = "Tell how long files will take, by sending them between two simulated stations.")
public final class EstimateCommand implements Callable<Integer> {
  private final GlobalOptions global;

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Files or folders, of up to 16 MB together.")
  private List<Path> paths = List.of();

  @Mixin private ChannelOptions channel;
  @Mixin private ProtocolOptions protocol;
  @Mixin private ShrinkOption shrink;

  @Option(names = "--no-compress", description = "Do not compress.")
  private boolean noCompress;

  @Mixin private EstimateSetup setup;

  public EstimateCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    Config config = global.config();
    TransferProtocol chosen = protocol.choose(!noCompress);
    EstimateSetup.Resolved equipment = setup.resolve(config, chosen, global);
    channel.defaultTo(equipment.bitrate());
    VirtualScheduler clock = new VirtualScheduler(Ticker.systemTicker());
    SimulatedTransfer transfer =
        new SimulatedTransfer(clock, channel.create(clock), equipment.stations())
            .withLimits(config.retriesOrDefault(), config.silenceLimit());
    try (SourceFiles sources = new SourceFiles();
        TemporaryFolder temp = TemporaryFolder.create()) {
      List<OutgoingFile> originals = EstimateFiles.open(paths, sources, global.output());
      if (chosen.carriesOneFile() && originals.size() > 1) {
        throw CommandFailure.usage(chosen.label() + " carries one file.");
      }
      AirSpeed speed = AirSpeed.of(OptionalInt.of(channel.bitrate()), chosen);
      List<OutgoingFile> files = shrink.apply(originals, speed, global.output());
      EstimateFiles.requireSmallEnough(files);
      DownloadFolder inbox = new DownloadFolder(temp.folder());
      Listener progress =
          new EstimateProgress(global.output(), Ticker.systemTicker())
              .namingEachFile(files.size() > 1);
      SimulatedTransfer.Result result = transfer.run(files, inbox, progress, new Listener() {});
      global.output().status("");
      return result.sent().succeeded()
          ? show(files, result, equipment.profile())
          : showFailure(result);
    } catch (IOException failure) {
      throw CommandFailure.ofFiles("cannot use the temporary folder", failure);
    }
  }

  private int showFailure(SimulatedTransfer.Result result) {
    String cause =
        result.sent().files().stream()
            .filter(file -> !file.outcome().isComplete())
            .map(TransferResult::detail)
            .findFirst()
            .orElse(result.sent().problem());
    return global
        .output()
        .end(
            ExitStatus.FAILED,
            "on such a channel, with your timeout and retries, it would fail: " + cause + ".",
            JsonLine.result());
  }

  private int show(List<OutgoingFile> files, SimulatedTransfer.Result result, String profile) {
    List<JsonLine> each = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      OutgoingFile file = files.get(i);
      Duration time = result.fileTimes().get(i);
      global.output().result(inWords(file.path(), file.size(), time));
      each.add(describe(new JsonLine().with("name", file.path()), file.size(), time));
    }
    long bytes = files.stream().mapToLong(OutgoingFile::size).sum();
    if (files.size() > 1) {
      global.output().result(inWords("All " + files.size() + " files", bytes, result.airTime()));
    }
    return global
        .output()
        .done(
            describe(shrink.describeIn(JsonLine.result()), bytes, result.airTime())
                .with("files", each)
                .with("profile", profile)
                .with("bitrate", channel.bitrate()));
  }

  private static String inWords(String what, long bytes, Duration time) {
    return "%s: %s bytes take %s on the air, at %s B/s."
        .formatted(what, bytes, ProgressText.duration(time), rate(bytes, time));
  }

  private static JsonLine describe(JsonLine json, long bytes, Duration time) {
    return json.with("bytes", bytes)
        .with("air_seconds", time.toMillis() / 1e3)
        .with("bytes_per_second", rate(bytes, time));
  }

  private static double rate(long bytes, Duration time) {
    return Math.round(bytes * 1e4 / Math.max(1, time.toMillis())) / 10.0;
  }
}
