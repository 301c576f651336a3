package org.hostbin.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.bytes.Bytes;
import org.hostbin.bytes.LineBuffer;
import org.hostbin.bytes.Text;

/** Reads the operator's lines on a thread of its own. The end of the input stops nothing else. */
final class Keyboard {
  private static final Duration FOREGROUND_CHECK = Duration.ofMillis(200);

  private Keyboard() {}

  /** {@code onLine} may block, which holds the reading back. */
  static void listen(InputStream in, Consumer<String> onLine) {
    Thread reader = new Thread(() -> read(in, onLine), "keyboard");
    reader.setDaemon(true);
    reader.start();
  }

  private static void read(InputStream in, Consumer<String> onLine) {
    LineBuffer lines = new LineBuffer();
    Consumer<Bytes> deliver =
        line -> Optional.of(Text.decode(line)).filter(text -> !text.isBlank()).ifPresent(onLine);
    byte[] buffer = new byte[1024];
    try {
      boolean fromTerminal = inputIsTerminal();
      for (int count = 0; count >= 0; count = in.read(buffer)) {
        lines.add(Bytes.copyOf(buffer, 0, count)).forEach(deliver);
        // Reading a terminal from the background would make the system suspend the transfer.
        while (fromTerminal && (in.available() == 0 || isInBackground())) {
          Uninterruptibles.sleepUninterruptibly(FOREGROUND_CHECK);
        }
      }
      deliver.accept(lines.takeUnfinished());
    } catch (IOException noInput) {
      // As under nohup: there is simply nobody typing.
    }
  }

  /** Known only on Linux, like {@link #isInBackground}. */
  private static boolean inputIsTerminal() {
    return Console.isTerminal(0).orElse(false);
  }

  private static boolean isInBackground() throws IOException {
    String stat = Files.readString(Path.of("/proc/self/stat"), ISO_8859_1);
    // After the program's name come: state, parent, group, session, terminal, its foreground group.
    List<String> fields = Splitter.on(' ').splitToList(stat.substring(stat.lastIndexOf(") ") + 2));
    return !fields.get(5).equals("-1") && !fields.get(5).equals(fields.get(2));
  }
}
