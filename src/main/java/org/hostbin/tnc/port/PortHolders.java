package org.hostbin.tnc.port;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds, in Linux's {@code /proc}, another process that has a serial port open. Many programs take
 * no lock, and two that read one port each get a part of the bytes. The processes of other users
 * are visible only to root.
 */
final class PortHolders {
  private static final Path PROCESSES = Path.of("/proc");

  private PortHolders() {}

  /** Such as "minicom (process 812)". {@code device} is the real path, not a link to it. */
  static Optional<String> find(Path device) {
    // The shell or service that started us may have the port open in order to hand it to us.
    String pid = Long.toString(ProcessHandle.current().pid());
    List<Path> ownFamily = withAncestors(pid);
    // The other commands of our pipeline then inherit it too, and they share our process group.
    Optional<String> ownGroup = groupOf(PROCESSES.resolve(pid));
    return entries(PROCESSES).stream()
        .filter(process -> name(process).matches("\\d+") && !ownFamily.contains(process))
        .filter(process -> hasOpen(process, device) && !isFarEnd(process, device))
        .filter(process -> ownGroup.isEmpty() || !groupOf(process).equals(ownGroup))
        .findFirst()
        .map(process -> read(process.resolve("comm")).strip() + " (process " + name(process) + ")");
  }

  /** The file begins "pid (name) state parent group", and the name may hold any character. */
  private static Optional<String> groupOf(Path process) {
    String stat = read(process.resolve("stat"));
    return Splitter.on(' ')
        .omitEmptyStrings()
        .splitToStream(stat.substring(stat.lastIndexOf(')') + 1))
        .skip(2)
        .findFirst();
  }

  private static List<Path> withAncestors(String pid) {
    return Stream.iterate(
            ProcessHandle.of(Long.parseLong(pid)),
            Optional::isPresent,
            process -> process.orElseThrow().parent())
        .map(process -> PROCESSES.resolve(Long.toString(process.orElseThrow().pid())))
        .toList();
  }

  private static boolean hasOpen(Path process, Path device) {
    return entries(process.resolve("fd")).stream()
        .map(PortHolders::target)
        .anyMatch(device::equals);
  }

  /**
   * Whether the process has made this pty, or was started by the one that has. Dire Wolf and socat
   * keep our end open without reading from it, and socat's children inherit it.
   */
  private static boolean isFarEnd(Path process, Path device) {
    for (Path member : withAncestors(name(process))) {
      if (entries(member.resolve("fd")).stream().anyMatch(fd -> isMasterOf(device, member, fd))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isMasterOf(Path device, Path process, Path descriptor) {
    if (!device.startsWith("/dev/pts") || !target(descriptor).endsWith("ptmx")) {
      return false;
    }
    // An old kernel does not tell which pty a master belongs to.
    return read(process.resolve("fdinfo").resolve(name(descriptor)))
        .lines()
        .filter(line -> line.startsWith("tty-index:"))
        .allMatch(line -> line.replaceAll("\\D", "").equals(name(device)));
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  // Any process may end, or close a file, while it is being looked at.

  private static List<Path> entries(Path folder) {
    try {
      return MoreFiles.listFiles(folder);
    } catch (IOException | DirectoryIteratorException goneOrForbidden) {
      return List.of();
    }
  }

  private static Path target(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor);
    } catch (IOException gone) {
      return descriptor;
    }
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException gone) {
      return "";
    }
  }
}
