package org.hostbin.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;

/** A recording of real programs: lines of a marker and hex bytes, and comments. */
public final class Recording {
  /** {@code comment} is the comment line that follows, or empty. */
  public record Line(String marker, Bytes bytes, String comment) {}

  private Recording() {}

  public static List<Line> read(String name) {
    try {
      return parse(Files.readAllLines(Needs.shared("transcripts/" + name + ".txt"), ISO_8859_1));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static List<Line> parse(List<String> text) {
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < text.size(); i++) {
      if (!text.get(i).startsWith("#")) {
        String[] parts = text.get(i).split(" ", 2);
        String next = i + 1 < text.size() ? text.get(i + 1) : "";
        lines.add(
            new Line(parts[0], Bytes.ofHex(parts[1].strip()), next.startsWith("#") ? next : ""));
      }
    }
    return lines;
  }

  public static List<String> namesIn(String folder) throws IOException {
    try (Stream<Path> files = Files.list(Needs.shared("transcripts/" + folder))) {
      return files
          .map(file -> folder + "/" + MoreFiles.getNameWithoutExtension(file))
          .sorted()
          .toList();
    }
  }
}
