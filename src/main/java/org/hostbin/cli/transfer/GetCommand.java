package org.hostbin.cli.transfer;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.FolderOption;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.PostProcessing;
import org.hostbin.job.GetJob;
import org.hostbin.job.Job;
import org.hostbin.settings.SettingsException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code hostbin get}: downloads files with the command and protocol of the station's dialect. */
@Command(
    name = "get",
    description = "Download files from a BBS or an unattended station.",
    customSynopsis = "hostbin get CALL [NAME...] [--dir DIR] [OPTIONS]")
public final class GetCommand implements Callable<Integer> {
  private final GlobalOptions global;

  @Parameters(index = "0", paramLabel = "CALL", description = "Whom to call.")
  private String call = "";

  @Parameters(
      index = "1..*",
      arity = "0..*",
      paramLabel = "NAME",
      description =
          "Files as 'hostbin ls' names them, with * and ? if the station knows those."
              + " With none, whatever a hostbin station's outbox holds for you.")
  private List<String> names = new ArrayList<>();

  @Mixin private FolderOption folder;
  @Mixin private TncOptions tnc;
  @Mixin private CallOptions calling;

  public GetCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    names.forEach(TransferCommandRunner::requireRemoteName);
    if (names.stream().anyMatch(String::isBlank)) {
      throw CommandFailure.usage("one of the names is empty.");
    }
    TransferCommandRunner run = TransferCommandRunner.calling(call, global, tnc, calling);
    Path dir = folder.find(run.config).orElse(Path.of("").toAbsolutePath());
    DownloadFolder downloads = TransferCommandRunner.downloadsIn(dir, PostProcessing.NONE);
    Job job = new GetJob(run.call().orElseThrow(), names.stream().distinct().toList());
    return run.reportResult(run.receive(clock -> job, downloads), JsonLine.result(), List.of());
  }
}
