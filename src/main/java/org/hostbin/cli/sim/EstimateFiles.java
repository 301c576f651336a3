package org.hostbin.cli.sim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.Output;
import org.hostbin.files.SourceFiles;
import org.hostbin.transfer.OutgoingFile;

/** Turns the arguments of {@code estimate} into files, and holds them to its limits. */
final class EstimateFiles {
  /** A day and a half on the air, and up to ten minutes to compress. */
  private static final int MAX_BYTES = 16 * 1024 * 1024;

  private EstimateFiles() {}

  /** A link or hidden file that is named by itself counts. One inside a folder does not. */
  static List<OutgoingFile> open(List<Path> paths, SourceFiles sources, Output output)
      throws IOException {
    List<OutgoingFile> files = new ArrayList<>();
    for (Path path : paths) {
      files.addAll(
          Files.isDirectory(path)
              ? SourceFiles.filesIn(path, output::warn)
              : List.of(sources.open(path)));
    }
    return files;
  }

  static void requireSmallEnough(List<OutgoingFile> files) {
    if (files.stream().mapToLong(OutgoingFile::size).sum() > MAX_BYTES) {
      throw CommandFailure.usage(
          "estimate takes files of up to 16 MB, and "
              + (files.size() == 1 ? files.get(0).name() + " is" : "together these are")
              + " larger.");
    }
  }
}
