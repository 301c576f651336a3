package org.hostbin.cli.transfer;

import com.google.common.base.Strings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.hostbin.cli.container.Unpacking;
import org.hostbin.cli.options.FolderOption;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.PostProcessing;
import org.hostbin.job.AnswerJob;
import org.hostbin.job.FetchJob;
import org.hostbin.job.JobRunner;
import org.hostbin.job.ReceivedFiles;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hostbin receive}: takes files from one caller, or calls a station to fetch them. */
@Command(
    name = "receive",
    description = "Take files from one caller, or call a station and take files from it.",
    customSynopsis = "hostbin receive [CALL] --dir DIR [OPTIONS]")
public final class ReceiveCommand implements Callable<Integer> {
  private final GlobalOptions global;

  @Parameters(paramLabel = "CALL", arity = "0..1", description = "Call this station; else wait.")
  private @Nullable String call;

  @Mixin private FolderOption folder;
  @Mixin private TncOptions tnc;
  @Mixin private TransferOptions transfer;

  @Option(
      names = "--output",
      paramLabel = "NAME",
      description = "Store the file under this name instead of the sender's.")
  private @Nullable String output;

  @Option(
      names = "--keep-waiting",
      description = "If a caller's link ends in the middle of a file, wait for it to call again.")
  private boolean keepWaiting;

  @Option(names = "--unwrap", description = "Unpack what turns out to be MacBinary or Binary II.")
  private boolean unwrap;

  @Option(
      names = "--text",
      description = "Take files as text: remove padding, and use this system's line ends.")
  private boolean text;

  @Option(
      names = "--trim-padding",
      description =
          "Remove the Ctrl-Z bytes at the end of a file, with which XMODEM fills a block.")
  private boolean trimPadding;

  public ReceiveCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    Config config = global.config();
    TncOptions.Resolved resolved = tnc.resolve(config, global.console().folders());
    Path dir = folder.resolve(config);
    if (resolved.isDirect() && call != null) {
      throw CommandFailure.usage(
          "with --profile direct there is no station to call; leave out " + call);
    } else if (!resolved.isDirect() && call == null && !transfer.commands().isEmpty()) {
      throw CommandFailure.usage("--command needs a station to call.");
    } else if (output != null) {
      TransferCommandRunner.requirePlainName("--output", output);
    }
    TransferProtocol protocol = transfer.protocol(true);
    TransferCommandRunner run =
        new TransferCommandRunner(
            global, config, resolved, transfer.calling, protocol, Optional.ofNullable(call));
    List<String> commands = transfer.commands();
    PostProcessing postProcessing =
        text
            ? PostProcessing.TEXT
            : trimPadding ? PostProcessing.TRIM_PADDING : PostProcessing.NONE;
    DownloadFolder downloads = TransferCommandRunner.downloadsIn(dir, postProcessing);
    ReceivedFiles files = new ReceivedFiles(protocol, Strings.nullToEmpty(output));
    Optional<Duration> waitForRedial = Optional.of(run.silenceLimit()).filter(any -> keepWaiting);
    if (keepWaiting) {
      run.noteKeepWaiting();
    }
    JobRunner.End end =
        run.receive(
            clock ->
                run.call().isPresent()
                    ? new FetchJob(run.call().get(), commands, files, run.silenceLimit())
                    : new AnswerJob(files, waitForRedial, clock),
            downloads);
    return unwrap
        ? unwrapAndReport(run, end, dir)
        : run.reportResult(end, JsonLine.result(), List.of());
  }

  private int unwrapAndReport(TransferCommandRunner run, JobRunner.End end, Path dir) {
    List<String> unpacked = new ArrayList<>();
    List<String> problems = new ArrayList<>();
    for (TransferResult file : end.job().files()) {
      try {
        if (file.outcome().isComplete()) {
          unpacked.addAll(
              Unpacking.unwrap(dir, file.name(), file.offset() < file.length(), global.output()));
        }
      } catch (CommandFailure failure) {
        problems.add(failure.getMessage() + " It is kept as it came");
      }
    }
    return run.reportResult(end, JsonLine.result().withTexts("unpacked", unpacked), problems);
  }
}
