package org.hostbin.cli.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.settings.UserFolders;
import org.jline.utils.Signals;

/**
 * The process's standard streams, user folders and signals, gathered so that tests can replace
 * them.
 *
 * @param interactive whether standard error is a terminal that can redraw a line
 * @param onInterrupt registers what to do, on any thread, at each Ctrl-C or request to terminate
 */
public record Console(
    InputStream in,
    PrintWriter out,
    PrintWriter err,
    boolean interactive,
    UserFolders folders,
    Consumer<Runnable> onInterrupt) {
  private static final String OS_NAME = System.getProperty("os.name", "");

  public static Console ofProcess() {
    ConsoleCharsets charsets = charsets();
    return new Console(
        System.in,
        new PrintWriter(new OutputStreamWriter(System.out, charsets.out()), true),
        new PrintWriter(new OutputStreamWriter(System.err, charsets.err()), true),
        errorIsTerminal() && understandsEscapes() && !isInBackground(),
        new UserFolders(System.getenv(), OS_NAME),
        action -> ProcessSignals.onInterrupt(action, isWindows(), Signals::register));
  }

  private static ConsoleCharsets charsets() {
    return ConsoleCharsets.of(key -> System.getProperty(key, ""));
  }

  private static boolean isWindows() {
    return OS_NAME.startsWith("Windows");
  }

  /** The input, for reading lines of text from it. On Windows they are turned into UTF-8. */
  public InputStream typedLines() {
    return in.equals(System.in) && isWindows() ? new CodePageInput(in, charsets().typed()) : in;
  }

  /** Whether the input and the output are both a terminal, assumed where the system cannot tell. */
  public boolean inputAndOutputAreTerminals() {
    return in.equals(System.in) && isTerminal(0).orElse(true) && isTerminal(1).orElse(true);
  }

  /** Where the system cannot tell, the output must be a terminal too. */
  @SuppressWarnings("SystemConsoleNull") // As below.
  public boolean inputIsTerminal() {
    return in.equals(System.in) && isTerminal(0).orElseGet(() -> System.console() != null);
  }

  @SuppressWarnings("SystemConsoleNull") // Null without a terminal, except on Java 22 to 24.
  private static boolean errorIsTerminal() {
    return isTerminal(2).orElseGet(() -> System.console() != null);
  }

  /** Whether ANSI escapes work. The old Windows console has none, and sets neither variable. */
  private static boolean understandsEscapes() {
    return !System.getenv().getOrDefault("TERM", "dumb").equals("dumb")
        || System.getenv("WT_SESSION") != null;
  }

  /** Whether a shell has this process as a background job. Known on Linux and macOS. */
  private static boolean isInBackground() {
    try {
      String stat = Files.readString(Path.of("/proc/self/stat"), ISO_8859_1);
      // After the name come: state, parent, group, session, terminal, its foreground group.
      List<String> fields =
          Splitter.on(' ').splitToList(stat.substring(stat.lastIndexOf(") ") + 2));
      return !fields.get(5).equals("-1") && !fields.get(5).equals(fields.get(2));
    } catch (IOException notLinux) {
      return OS_NAME.startsWith("Mac") && psShowsBackground();
    }
  }

  /** {@code ps} marks the state of a process in the foreground with a plus sign. */
  private static boolean psShowsBackground() {
    String pid = Long.toString(ProcessHandle.current().pid());
    try (InputStream answer =
        new ProcessBuilder("/bin/ps", "-o", "stat=", "-p", pid).start().getInputStream()) {
      String state = new String(answer.readAllBytes(), ISO_8859_1);
      return !state.isBlank() && !state.contains("+");
    } catch (IOException noPs) {
      return false;
    }
  }

  /** Whether a file descriptor is a terminal. Known only on Linux, and empty elsewhere. */
  public static Optional<Boolean> isTerminal(int descriptor) {
    try {
      Path device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor));
      return Optional.of(device.toString().matches("/dev/(pts/|tty).*"));
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }
}
