package org.hostbin.cli.sim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.Output;
import org.hostbin.files.FolderContents;
import org.hostbin.files.SourceFiles;
import org.hostbin.transfer.OutgoingFile;

/** Turns the arguments of {@code estimate} into files, and holds them to its limits. */
final class EstimateFiles {
  /** A day and a half on the air, and up to ten minutes to compress. */
  private static final int MAX_BYTES = 16 * 1024 * 1024;

  /** All are open at once, and many systems allow a process 1024 open files. */
  private static final int MAX_FILES = 500;

  private EstimateFiles() {}

  /** A link or hidden file that is named by itself counts. One inside a folder does not. */
  static List<OutgoingFile> open(List<Path> paths, SourceFiles sources, Output output)
      throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path path : paths) {
      files.addAll(Files.isDirectory(path) ? filesIn(path, output) : List.of(path));
      if (files.size() > MAX_FILES) {
        throw CommandFailure.usage("estimate takes up to " + MAX_FILES + " files at a time.");
      }
    }
    List<OutgoingFile> opened = new ArrayList<>();
    for (Path file : files) {
      opened.add(sources.open(file));
    }
    return opened;
  }

  private static List<Path> filesIn(Path folder, Output output) throws IOException {
    FolderContents contents = FolderContents.of(folder, MAX_FILES);
    List<Path> passedOver = contents.passedOver();
    if (contents.files().isEmpty()) {
      throw CommandFailure.usage(
          folder
              + " holds no file"
              + (passedOver.isEmpty() ? "." : " but links, hidden files or special files."));
    } else if (!passedOver.isEmpty()) {
      output.warn(
          "Passing over links, hidden and special files: "
              + passedOver.get(0)
              + (passedOver.size() > 1 ? " and " + (passedOver.size() - 1) + " more." : "."));
    }
    return contents.files();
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
