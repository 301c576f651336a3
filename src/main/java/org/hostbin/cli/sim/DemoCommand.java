package org.hostbin.cli.sim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.cli.output.ProgressText;
import org.hostbin.files.SourceFile;
import org.hostbin.files.SourceFiles;
import org.hostbin.files.TemporaryFolder;
import org.hostbin.settings.SettingsException;
import org.hostbin.sim.demo.DemoRun;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * {@code hostbin demo}: sends a file over a simulated channel that is cut halfway, once resuming
 * and once starting over, and compares the airtime.
 */
@Command(
    name = "demo",
    description =
        "Send a file between two simulated stations, cut the link and resume. No radio needed.")
public final class DemoCommand implements Callable<Integer> {
  /** Five hours on the air, and some seconds to simulate. */
  private static final int MAX_FILE_BYTES = 2 * 1024 * 1024;

  private static final int SAMPLE_BYTES = 40_000;

  private final GlobalOptions global;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "A file of up to 2 MB (default: 40,000 random bytes).")
  private @Nullable Path file;

  public DemoCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    try (TemporaryFolder temp = TemporaryFolder.create()) {
      return demonstrate(file == null ? sample(temp.folder()) : file, temp.folder());
    } catch (IOException failure) {
      throw CommandFailure.ofFiles("cannot use the temporary folder", failure);
    }
  }

  private static Path sample(Path temp) throws IOException {
    byte[] content = new byte[SAMPLE_BYTES];
    new SplittableRandom(SAMPLE_BYTES).nextBytes(content);
    return Files.write(temp.resolve("sample.bin"), content);
  }

  private int demonstrate(Path path, Path temp) throws IOException, SettingsException {
    Output output = global.output();
    try (SourceFiles sources = new SourceFiles()) {
      SourceFile source = sources.open(path);
      if (source.size() > MAX_FILE_BYTES) {
        throw CommandFailure.usage(
            "the demo takes files of up to 2 MB, and " + path + " is larger.");
      }
      output.result(
          "Sending %s (%s bytes) over a simulated 1200-baud channel. Times are channel time."
              .formatted(source.name(), source.size()));
      Path inbox = temp.resolve("resumed");
      DemoRun.Result run =
          new DemoRun(source, inbox, DemoRun.AfterCut.RESUME, this::printStep).run();
      Optional<TransferResult> received = run.received().filter(r -> r.outcome().isComplete());
      if (received.isEmpty() || Files.mismatch(path, inbox.resolve(received.get().name())) >= 0) {
        return output.end(
            ExitStatus.FAILED,
            "the file did not arrive intact.",
            JsonLine.result().with("identical", false));
      }
      output.result("The received file is identical to the original.");
      DemoRun.Result restarted =
          new DemoRun(source, temp.resolve("over"), DemoRun.AfterCut.START_OVER, (t, s) -> {})
              .run();
      return summarize(received.get(), run, restarted);
    }
  }

  private void printStep(Duration time, String text) {
    global.output().result("%8s  %s".formatted(ProgressText.duration(time), text));
    global
        .output()
        .json(JsonLine.event("step").with("seconds", time.toSeconds()).with("text", text));
  }

  private int summarize(TransferResult received, DemoRun.Result resumed, DemoRun.Result restarted) {
    Duration saved =
        Duration.ofSeconds(restarted.keyed().toSeconds() - resumed.keyed().toSeconds());
    global
        .output()
        .result(
            received.offset() == 0
                ? "The file is too small to be cut in two, so there was nothing to resume."
                : "Resuming saved %s of airtime: the transmitters were on for %s, against %s when starting over."
                    .formatted(
                        ProgressText.duration(saved.isNegative() ? Duration.ZERO : saved),
                        ProgressText.duration(resumed.keyed()),
                        ProgressText.duration(restarted.keyed())));
    return global
        .output()
        .done(
            JsonLine.result()
                .with("identical", true)
                .with("bytes", received.length())
                .with("resumed_from", received.offset())
                .with("elapsed_seconds", resumed.elapsed().toSeconds())
                .with("keyed_seconds", resumed.keyed().toSeconds())
                .with("saved_seconds", saved.toSeconds()));
  }
}
