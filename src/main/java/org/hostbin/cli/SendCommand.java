package org.hostbin.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.hostbin.link.Dialer;
import org.hostbin.port.PortException;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.hostbin.station.DialJob;
import org.hostbin.store.SourceFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hostbin send}. */
@Command(
    name = "send",
    description = "Call a station and send it files. Lines you type meanwhile are chat.",
    customSynopsis = {
      "hostbin send CALL FILE... [OPTIONS]",
      "   or: hostbin send --profile direct FILE... [OPTIONS]"
    })
final class SendCommand implements Callable<Integer> {
  private final Main main;

  @Parameters(paramLabel = "CALL FILE", arity = "1..*", description = "Whom to call, what to send.")
  private List<String> words = new ArrayList<>();

  @Mixin private TncOptions tnc;
  @Mixin private TransferOptions transfer;

  @Option(
      names = "--chat",
      paramLabel = "auto|on|off",
      description =
          "Send typed lines in the middle of a file. Most other programs store them in the file,"
              + " so 'auto' (default) does that only for stations marked in the settings.")
  private @Nullable ChatMode chat;

  SendCommand(Main main) {
    this.main = main;
  }

  @Override
  public Integer call() throws SettingsException, PortException {
    Config config = main.config();
    TncOptions.Choice choice = tnc.resolve(config);
    Optional<String> call = choice.profile().map(any -> words.get(0));
    List<String> names = words.subList(call.isPresent() ? 1 : 0, words.size());
    if (names.isEmpty()) {
      throw Failure.usage("name a station and a file, as in: hostbin send N0CALL-2 photo.jpg");
    }
    TransferRun run = new TransferRun(main, config, choice, transfer, call);
    Function<Dialer, DialJob.Plan> plan = transfer.plan(config);
    List<SourceFile> files = new ArrayList<>();
    try {
      names.forEach(name -> files.add(open(main.console().folders().expand(name))));
      return run.run(
          true,
          Optional.ofNullable(chat).or(config::chat).orElse(ChatMode.AUTO),
          (station, dialer) -> DialJob.sending(station, plan.apply(dialer.orElseThrow()), files));
    } finally {
      files.forEach(SourceFile::close);
    }
  }

  static SourceFile open(Path path) {
    try {
      return new SourceFile(path);
    } catch (IOException failure) {
      throw new Failure(Exit.USAGE, "cannot read " + path, failure);
    }
  }
}
