package org.hostbin.cli.container;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.FolderOption;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.files.Unpacker;
import org.hostbin.settings.SettingsException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hostbin unpack}: extracts the files from a MacBinary file or a Binary II archive. */
@Command(
    name = "unpack",
    description = "Take the files out of MacBinary or Binary II, whatever the file is called.",
    customSynopsis = "hostbin unpack FILE --dir DIR [OPTIONS]")
public final class UnpackCommand implements Callable<Integer> {
  private final GlobalOptions global;

  @Parameters(paramLabel = "FILE", description = "The container. It is left as it is.")
  private @Nullable Path file;

  @Mixin private FolderOption folder;

  @Option(names = "--keep-squeezed", description = "Binary II: do not expand .QQ members.")
  private boolean keepSqueezed;

  @Option(
      names = "--dos33",
      description = "Binary II: write members from DOS 3.3 as it stores them, with their prefix.")
  private boolean asDos33;

  public UnpackCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    Path container = requireNonNull(file);
    Unpacker.Options options = new Unpacker.Options(keepSqueezed, asDos33);
    Unpacking.Result result =
        Unpacking.unpack(container, folder.resolve(global.config()), options, global.output())
            .orElseThrow(() -> Unpacking.notContainer(container));
    return global.output().done(JsonLine.result().withTexts("unpacked", result.paths()));
  }
}
