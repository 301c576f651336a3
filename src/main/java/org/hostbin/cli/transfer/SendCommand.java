package org.hostbin.cli.transfer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.hostbin.cli.container.ContainerFormat;
import org.hostbin.cli.options.AirSpeed;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.options.ShrinkOption;
import org.hostbin.cli.options.TncOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.container.ContainerException;
import org.hostbin.container.MacBinary;
import org.hostbin.files.FileInFolder;
import org.hostbin.files.FileOnDisk;
import org.hostbin.files.Packer;
import org.hostbin.files.SourceFiles;
import org.hostbin.job.Job;
import org.hostbin.job.SendJob;
import org.hostbin.protocol.support.TextFile;
import org.hostbin.protocol.xmodem.XmodemService;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.Config;
import org.hostbin.settings.SettingsException;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hostbin send}: calls a station and sends it files, wrapped or as text on request. */
@Command(
    name = "send",
    description = "Call a station and send it files or folders. Lines you type meanwhile are chat.",
    customSynopsis = {
      "hostbin send CALL FILE... [OPTIONS]",
      "   or: hostbin send --profile direct FILE... [OPTIONS]"
    })
public final class SendCommand implements Callable<Integer> {
  private final GlobalOptions global;
  private final Set<String> shownWarnings = new HashSet<>();

  @Parameters(
      paramLabel = "CALL FILE",
      arity = "1..*",
      description = "Whom to call, and what to send; - is standard input.")
  private List<String> arguments = new ArrayList<>();

  @Mixin private TncOptions tnc;
  @Mixin private TransferOptions transfer;
  @Mixin private ShrinkOption shrink;
  @Mixin private VerifiedOnlyOption verifiedOnly;

  @Option(
      names = "--chat",
      paramLabel = "auto|on|off",
      description =
          "Send typed lines in the middle of a file. Most other programs store them in the file,"
              + " so 'auto' (default) does that only for hostbin, and stations marked in the settings.")
  private @Nullable ChatMode chat;

  @Option(
      names = "--wrap",
      paramLabel = "FORMAT",
      description =
          "Send each file as macbinary (or macbinary1, macbinary3),"
              + " or all files and folders as one binary2 archive.")
  private @Nullable ContainerFormat wrap;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The name for the file -, which is standard input.")
  private @Nullable String pipedName;

  @Option(names = "--text", description = "Send as text: CR LF line ends, and zeros as padding.")
  private boolean text;

  @Option(names = "--no-compress", description = "Do not compress, even for another hostbin.")
  private boolean noCompress;

  public SendCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    Config config = global.config();
    TncOptions.Resolved resolved = tnc.resolve(config, global.console().folders());
    Optional<String> call = resolved.profile().map(any -> arguments.get(0));
    List<String> names = arguments.subList(call.isPresent() ? 1 : 0, arguments.size());
    if (names.isEmpty()) {
      throw CommandFailure.usage(
          "name a station and a file, as in: hostbin send N0CALL-2 photo.jpg");
    } else if (names.get(0).matches("(?i)v|via") && Files.notExists(Path.of(names.get(0)))) {
      throw CommandFailure.usage(
          "name the digipeaters with a flag, as in: --via N0CALL-5,N0CALL-6");
    }
    TransferProtocol protocol = transfer.protocol(!noCompress);
    TransferCommandRunner run =
        new TransferCommandRunner(global, config, resolved, transfer.calling, protocol, call);
    List<String> commands = transfer.commands();
    ChatMode chatMode = Optional.ofNullable(chat).or(config::chat).orElse(ChatMode.AUTO);
    if (call.isEmpty() && chat == ChatMode.ON) {
      global
          .output()
          .warn(
              "A direct link has no frames: only hostbin can tell a typed line from the file there.");
    } else if (call.isEmpty() && chatMode == ChatMode.ON) {
      chatMode = ChatMode.AUTO;
    }
    try (SourceFiles sources = new SourceFiles();
        PipedFile piped = readPipedFile(names, run)) {
      List<Path> paths =
          names.stream()
              .map(
                  name ->
                      piped != null && name.equals("-")
                          ? piped.path()
                          : global.console().folders().expand(name))
              .toList();
      List<OutgoingFile> files = prepare(paths, protocol, sources, run.speed());
      run.warnIfLong(files, transfer.mayCompress(!noCompress), !shrink.isGiven());
      Job job = new SendJob(run.call().orElseThrow(), commands, files, protocol);
      return run.reportResult(
          verifiedOnly.applyTo(run.send(job, chatMode)),
          shrink.describeIn(JsonLine.result()),
          List.of());
    } catch (ContainerException invalid) {
      throw new CommandFailure(ExitStatus.FAILED, "cannot wrap: " + invalid.getMessage() + ".");
    } catch (IOException failure) {
      throw CommandFailure.ofFiles("cannot prepare the files", failure);
    }
  }

  /** Null unless one of the files is standard input. */
  private @Nullable PipedFile readPipedFile(List<String> names, TransferCommandRunner run)
      throws IOException {
    int count = Collections.frequency(names, "-");
    // Without --name, "-" may still be a file of that name.
    if (pipedName == null && (count == 0 || Files.isRegularFile(Path.of("-")))) {
      return null;
    } else if (pipedName == null) {
      throw CommandFailure.usage("standard input needs a name, as in: - --name report.txt");
    } else if (count != 1) {
      throw CommandFailure.usage("--name names standard input, so give - once among the files.");
    } else if (global.console().inputIsTerminal()) {
      global.output().warn("Type the file, and end it with Ctrl-D (Ctrl-Z on Windows).");
    }
    run.leaveInputAlone();
    return PipedFile.read(global.console().in(), pipedName);
  }

  private List<OutgoingFile> prepare(
      List<Path> named, TransferProtocol protocol, SourceFiles sources, AirSpeed speed)
      throws IOException, ContainerException {

    if (text && wrap != null) {
      throw CommandFailure.usage("--text sends no header, so it cannot go with --wrap.");
    } else if (shrink.isGiven() && (text || wrap == ContainerFormat.BINARY2)) {
      throw CommandFailure.usage("--shrink cannot go with --text or --wrap binary2.");
    } else if (wrap == ContainerFormat.BINARY2) {
      return List.of(sources.derive(opened -> packer(opened).binaryTwo(named)));
    }
    List<Path> paths = new ArrayList<>();
    List<OutgoingFile> originals = new ArrayList<>();
    for (Path path : named) {
      if (Files.isDirectory(path)) {
        List<FileOnDisk> tree = SourceFiles.filesIn(path, global.output()::warn);
        originals.addAll(tree);
        tree.forEach(file -> paths.add(file.location()));
      } else {
        originals.add(sources.open(path));
        paths.add(path);
      }
    }
    if (protocol.carriesOneFile() && paths.size() > 1) {
      throw CommandFailure.usage(
          protocol.label() + " carries one file. --wrap binary2 makes one of several.");
    }
    List<OutgoingFile> contents = shrink.apply(originals, speed, global.output());
    List<OutgoingFile> files = new ArrayList<>();
    for (int i = 0; i < paths.size(); i++) {
      Path path = paths.get(i);
      OutgoingFile file = contents.get(i);
      boolean isShrunk = !file.equals(originals.get(i));
      boolean needsForks =
          protocol instanceof XmodemService.MacTerminal
              && wrap == null
              && !text
              && MacBinary.read(file).isEmpty();
      ContainerFormat format = needsForks ? ContainerFormat.MACBINARY : wrap;
      if (format != null && isShrunk) {
        file = packer(sources).macBinary(file, format.macVersion);
      } else if (format != null) {
        file =
            sources.derive(
                opened ->
                    packer(opened).macBinary(path, format.macVersion, UnaryOperator.identity()));
      } else if (text) {
        file = sources.derive(opened -> opened.withCrLf(opened.open(path)));
      }
      file = FileInFolder.like(originals.get(i), file);
      files.add(text ? new TextFile(file) : file);
    }
    return files;
  }

  /** A wrapped file is made again for each attempt, and its warnings need not be repeated. */
  private Packer packer(SourceFiles sources) {
    return new Packer(
        sources,
        warning -> {
          if (shownWarnings.add(warning)) {
            global.output().warn(warning);
          }
        });
  }
}
