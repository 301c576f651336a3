package org.hostbin.cli.transfer;

import org.hostbin.job.JobRunner;
import picocli.CommandLine.Option;

/** The flag {@code --verified-only} of the commands that send files. */
final class VerifiedOnlyOption {
  @Option(
      names = "--verified-only",
      description =
          "End with status 1 unless the receiver has confirmed the checksum of each file.")
  private boolean isGiven;

  JobRunner.End applyTo(JobRunner.End end) {
    return isGiven ? new JobRunner.End(end.job().requiringConfirmation(), end.tncFailure()) : end;
  }
}
