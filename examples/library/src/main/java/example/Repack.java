package example;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.hostbin.Containers;

/** Takes FILE ARCHIVE FOLDER, packs the file as Binary II and unpacks it again. */
public final class Repack {
  public static void main(String[] args) throws IOException {
    Path archive = Path.of(args[1]);
    Containers.packBinaryTwo(List.of(Path.of(args[0])), archive);
    Containers.unpack(archive, Path.of(args[2])).orElseThrow().paths().forEach(System.out::println);
  }
}
