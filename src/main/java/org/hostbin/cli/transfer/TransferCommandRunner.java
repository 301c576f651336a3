package org.hostbin.cli.transfer;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.Protocols;
import org.hostbin.base.Scheduler;
import org.hostbin.cli.options.AirSpeed;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.options.TncThreads;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.Console;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.factory.TncFactory;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.Downloads;
import org.hostbin.files.PostProcessing;
import org.hostbin.files.SafeNames;
import org.hostbin.job.Job;
import org.hostbin.job.JobResult;
import org.hostbin.job.JobRunner;
import org.hostbin.job.TypedLines;
import org.hostbin.link.Callsign;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.StationSettings;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.tnc.direct.DirectDriver;
import org.hostbin.tnc.direct.DirectLink;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/**
 * Runs the job of a command such as {@code send} or {@code get} on a real port, and turns its
 * result into an exit status.
 */
final class TransferCommandRunner {

  private final GlobalOptions global;
  final Config config;
  private final TncOptions.Resolved resolved;
  private final TransferProtocol protocol;
  private final Duration silenceLimit;
  private final Optional<Call> call;
  private boolean showsText = true;
  private boolean sending;
  private boolean readsInput;
  private boolean keepsWaiting;

  /** By identity, since two attempts can end with equal results. */
  private final Map<TransferResult, Long> airBytes =
      Collections.synchronizedMap(new IdentityHashMap<>());

  private boolean interrupted;

  /** Checks everything that can be checked before a port is opened. */
  TransferCommandRunner(
      GlobalOptions global,
      Config config,
      TncOptions.Resolved resolved,
      CallOptions options,
      TransferProtocol protocol,
      Optional<String> station) {
    this.global = global;
    this.config = config;
    this.resolved = resolved;
    this.protocol = protocol;
    readsInput = !options.noInput;
    silenceLimit = options.silenceLimit(config);
    call = options.call(station, resolved.isDirect(), config);
    if (call.isEmpty()) {
      resolved.requireTnc("waiting for a caller");
    }
    Optional<Callsign> mycall = resolved.profile().map(any -> resolved.requireMycall());
    Optional<Callsign> peer = call.map(to -> to.route().destination());
    if (peer.isPresent() && peer.equals(mycall) && !resolved.isTelnet()) {
      throw CommandFailure.usage(peer.get() + " is your own callsign; use another SSID.");
    }
  }

  /** For a command that always names a station, and leaves the protocol to its dialect. */
  static TransferCommandRunner calling(
      String station, GlobalOptions global, TncOptions tnc, CallOptions options)
      throws SettingsException {
    Config config = global.config();
    TncOptions.Resolved resolved = tnc.resolve(config, global.console().folders());
    return new TransferCommandRunner(
        global, config, resolved, options, Protocols.bin(), Optional.of(station));
  }

  /** A file's or folder's name becomes part of a command, so it must not hold a second one. */
  static void requireRemoteName(String name) {
    if (name.length() > Connection.MAX_NAME_LENGTH
        || CharMatcher.javaIsoControl().matchesAnyOf(name)) {
      throw CommandFailure.usage(
          "a name is one line of at most " + Connection.MAX_NAME_LENGTH + " characters.");
    }
  }

  /** For a flag that names a file in a folder of hostbin's choosing. */
  static void requirePlainName(String flag, String name) {
    if (!SafeNames.of(name, "_").equals(name)) {
      throw CommandFailure.usage(
          flag + " takes a plain file name, such as '" + SafeNames.of(name, "file.bin") + "'.");
    }
  }

  static DownloadFolder downloadsIn(Path dir, PostProcessing postProcessing) {
    DownloadFolder downloads = new DownloadFolder(dir, postProcessing);
    try {
      downloads.prepare();
      return downloads;
    } catch (IOException failure) {
      throw new CommandFailure(ExitStatus.USAGE, "cannot store files in " + dir, failure);
    }
  }

  /** The call to make; empty if the job is to wait for a caller. */
  Optional<Call> call() {
    return call;
  }

  Duration silenceLimit() {
    return silenceLimit;
  }

  AirSpeed speed() {
    return AirSpeed.of(resolved.bitrate(), protocol);
  }

  /** See {@link LongTransferNotice} for the flags. */
  void warnIfLong(List<OutgoingFile> files, boolean mayCompress, boolean mayShrink)
      throws IOException {
    if (resolved.hasKnownSpeed()) {
      new LongTransferNotice(speed(), mayCompress, mayShrink)
          .about(files)
          .ifPresent(global.output()::warn);
    }
  }

  /** Standard input is the file, so no chat can come from it. */
  void leaveInputAlone() {
    readsInput = false;
  }

  /** The flag {@code --keep-waiting} is given, so no error may advise it. */
  void noteKeepWaiting() {
    keepsWaiting = true;
  }

  JobRunner.End send(Job job, ChatMode chat) {
    sending = true;
    return run(clock -> job, config.applyTo(StationSettings.of(Option.UNATTENDED), chat));
  }

  /** The peer's text is left out, since most of it is the listing that will be printed. */
  JobRunner.End list(Job job) {
    showsText = global.isVerbose();
    return run(clock -> job, config.applyTo(StationSettings.of(Option.UNATTENDED), ChatMode.AUTO));
  }

  /** {@code job} makes the job, given the scheduler of the station's thread. */
  JobRunner.End receive(Function<Scheduler, Job> job, Downloads downloads) {
    StationSettings settings =
        call().isPresent()
            ? StationSettings.of(Option.UNATTENDED)
            : StationSettings.of(Option.UNATTENDED, Option.ANSWERS_CALLS);
    return run(
        job,
        config
            .applyTo(settings, ChatMode.AUTO)
            .withDownloads(downloads)
            .withProtocols(Protocols.all())
            .withPrimaryProtocol(protocol));
  }

  private JobRunner.End run(Function<Scheduler, Job> makeJob, StationSettings settings) {
    Output output = global.output();
    try (TncThreads<JobRunner.End> threads = new TncThreads<>(resolved, output)) {
      Job job = makeJob.apply(threads.station);
      TypedLines typed = new TypedLines(this::noteFirstLine);
      TransferReporter reporter =
          new TransferReporter(
              output, threads.station, role(), global.isVerbose(), showsText, airBytes);
      JobRunner runner = new JobRunner(job, List.of(reporter, typed));
      CompletableFuture<?> unused = runner.end.thenAccept(threads.outcome::complete);
      threads.station.execute(
          () ->
              runner.start(
                  listener ->
                      startTnc(threads, settings.withSilenceLimit(silenceLimit), listener)));
      global.console().onInterrupt().accept(() -> threads.station.execute(() -> interrupt(runner)));
      if (readsInput) {
        readInput(typed, threads.station);
      }
      JobRunner.End end = threads.await();
      if (role() == TransferReporter.Role.ANSWERS && !interrupted && end.tncFailure().isEmpty()) {
        output.warn(
            "'receive' takes one link, and ends now. 'hostbin serve' stays for every caller.");
      }
      if (typed.waiting() > 0) {
        output.note("Typed lines that could not be sent: " + typed.waiting() + ".");
      }
      return end;
    }
  }

  private void readInput(TypedLines typed, Scheduler station) {
    StandardInput.listen(
        global.console().typedLines(),
        line -> {
          if (Console.isTerminal(0).orElse(false)) {
            global.output().cursorMoved();
          }
          typed.add(line);
          station.execute(typed::pass);
        });
  }

  /** In a shell loop, standard input is the loop's own list, which nobody means to transmit. */
  private void noteFirstLine() {
    if (!global.console().inputIsTerminal()) {
      global
          .output()
          .warn("Lines from standard input go on the air as chat. --no-input stops that.");
    }
  }

  private TransferReporter.Role role() {
    if (resolved.isDirect()) {
      return TransferReporter.Role.DIRECT;
    }
    return call.isPresent() ? TransferReporter.Role.CALLS : TransferReporter.Role.ANSWERS;
  }

  private Tnc startTnc(TncThreads<?> threads, StationSettings settings, Listener listener) {
    if (resolved.isDirect()) {
      DirectLink.Opener openPort =
          () -> threads.portFactory.hiding(settings.secrets()).openPort(threads.station);
      return new TncFactory(resolved.mycall().orElse(DirectDriver.NO_CALLSIGN), settings, listener)
          .start(DirectDriver.opener(openPort, threads.station), threads.station);
    }
    return new TncFactory(resolved.requireMycall(), settings, listener)
        .start(threads.portFactory, resolved.choice(), threads.driver, threads.station);
  }

  private void interrupt(JobRunner runner) {
    global
        .output()
        .warn(
            interrupted
                ? "Leaving now."
                : "Stopping. Press Ctrl-C again to leave without waiting for the peer.");
    interrupted = true;
    runner.interrupt();
  }

  /**
   * Prints the result and returns the exit status. {@code laterProblems} are errors from after the
   * transfer, such as a container that could not be unpacked.
   */
  int reportResult(JobRunner.End end, JsonLine details, List<String> laterProblems) {
    details.with(
        "files",
        end.job().files().stream()
            .map(f -> TransferReporter.describe(new JsonLine(), f, airBytes.getOrDefault(f, 0L)))
            .toList());
    details.with("air_bytes", airBytes.values().stream().mapToLong(bytes -> bytes).sum());
    return reportEnd(end, details, laterProblems);
  }

  /** Like {@link #reportResult}, for a job that moves no files. */
  int reportEnd(JobRunner.End end, JsonLine details, List<String> laterProblems) {
    Output output = global.output();
    JobResult job = end.job();
    if (job.succeeded() && laterProblems.isEmpty()) {
      end.tncFailure().ifPresent(failure -> output.note("Afterwards: " + failure));
      return output.done(details);
    }
    return end.tncFailure().isPresent()
        ? output.end(ExitStatus.PORT, end.tncFailure().get(), details)
        : output.end(ExitStatus.FAILED, summary(job, laterProblems), details);
  }

  private String summary(JobResult job, List<String> laterProblems) {
    List<TransferResult> failed =
        job.files().stream().filter(file -> !file.outcome().isComplete()).toList();
    Stream<String> causes =
        failed.stream()
            .limit(1)
            .map(
                f ->
                    TransferReporter.nameOf(f)
                        + " was not "
                        + (sending ? "sent: " : "received: ")
                        + (f.detail().isEmpty()
                            ? Ascii.toLowerCase(f.outcome().name())
                            : f.detail()));
    Stream<String> problems =
        Splitter.on("; ")
            .splitToStream(job.problem())
            .filter(part -> failed.isEmpty() || !failed.get(0).detail().contains(part));
    String more = failed.size() > 1 ? (failed.size() - 1) + " more failed" : "";
    boolean resumable =
        protocol.canResume()
            && failed.stream()
                .anyMatch(
                    file ->
                        file.position() > 0
                            && !(sending && file.outcome() == TransferResult.Outcome.FILE_ERROR));
    boolean linkBroke =
        failed.stream().anyMatch(file -> file.outcome() == TransferResult.Outcome.BROKEN);
    return Stream.of(causes, Stream.of(more), problems, laterProblems.stream())
            .flatMap(parts -> parts)
            .filter(part -> !part.isEmpty())
            .distinct()
            .collect(Collectors.joining("; "))
            .replaceFirst("\\.?$", ".")
        + (resumable ? " Run the command again to resume." : "")
        + (resumable
                && linkBroke
                && !sending
                && role() == TransferReporter.Role.ANSWERS
                && !keepsWaiting
            ? " With --keep-waiting it stays for the next call."
            : "");
  }
}
