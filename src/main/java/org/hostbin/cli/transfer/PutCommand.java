package org.hostbin.cli.transfer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.ShrinkOption;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.files.SourceFiles;
import org.hostbin.job.Job;
import org.hostbin.job.SendJob;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.SettingsException;
import org.hostbin.transfer.OutgoingFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code hostbin put}: uploads files with the command and protocol of the station's dialect. */
@Command(
    name = "put",
    description = "Upload files to a BBS, with its own commands.",
    customSynopsis = "hostbin put CALL FILE... [OPTIONS]")
public final class PutCommand implements Callable<Integer> {
  private final GlobalOptions global;

  @Parameters(index = "0", paramLabel = "CALL", description = "Whom to call.")
  private String call = "";

  @Parameters(index = "1..*", arity = "1..*", paramLabel = "FILE", description = "What to upload.")
  private List<Path> paths = new ArrayList<>();

  @Mixin private TncOptions tnc;
  @Mixin private CallOptions calling;
  @Mixin private ShrinkOption shrink;
  @Mixin private VerifiedOnlyOption verifiedOnly;

  public PutCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    TransferCommandRunner run = TransferCommandRunner.calling(call, global, tnc, calling);
    try (SourceFiles sources = new SourceFiles()) {
      List<OutgoingFile> files = new ArrayList<>();
      for (Path path : paths) {
        files.add(sources.open(path));
      }
      files = shrink.apply(files, run.speed(), global.output());
      run.warnIfLong(files, /* mayCompress= */ true, !shrink.isGiven());
      Job job = SendJob.byDialect(run.call().orElseThrow(), files);
      return run.reportResult(
          verifiedOnly.applyTo(run.send(job, ChatMode.AUTO)),
          shrink.describeIn(JsonLine.result()),
          List.of());
    } catch (IOException failure) {
      throw CommandFailure.ofFiles("cannot prepare the files", failure);
    }
  }
}
