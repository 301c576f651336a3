package org.hostbin.cli.transfer;

import java.util.List;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.job.JobRunner;
import org.hostbin.job.ListJob;
import org.hostbin.radio.Listing;
import org.hostbin.settings.SettingsException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code hostbin ls}: prints the files that a BBS or an unattended station has. */
@Command(
    name = "ls",
    description = "List the files of a BBS or an unattended station.",
    customSynopsis = "hostbin ls CALL [FOLDER] [OPTIONS]")
public final class LsCommand implements Callable<Integer> {
  private final GlobalOptions global;

  @Parameters(index = "0", paramLabel = "CALL", description = "Whom to call.")
  private String call = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FOLDER",
      description = "One of its folders.")
  private String folder = "";

  @Mixin private TncOptions tnc;
  @Mixin private CallOptions calling;

  public LsCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    TransferCommandRunner.requireRemoteName(folder);
    TransferCommandRunner run = TransferCommandRunner.calling(call, global, tnc, calling);
    ListJob job = new ListJob(run.call().orElseThrow(), folder);
    JobRunner.End end = run.list(job);
    Listing listing = job.listing().orElse(new Listing(List.of(), List.of(), ""));
    listing.lines().forEach(global.output()::result);
    JsonLine details =
        JsonLine.result()
            .with("entries", listing.entries().stream().map(LsCommand::describe).toList())
            .withTexts("lines", listing.lines());
    return run.reportEnd(end, details, List.of());
  }

  private static JsonLine describe(Listing.Entry entry) {
    JsonLine json = new JsonLine().with("name", entry.name()).with("folder", entry.isFolder());
    return entry.bytes() < 0 || entry.isFolder() ? json : json.with("bytes", entry.bytes());
  }
}
