package org.hostbin.cli.transfer;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.LineBuffer;
import org.hostbin.cli.output.Console;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/** Reads the operator's lines on a thread of its own. The transfer goes on when the input ends. */
final class StandardInput {
  private static final Duration INPUT_POLL_INTERVAL = Duration.ofMillis(30);

  private StandardInput() {}

  /** {@code onLine} may block, and no more input is read until it returns. */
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
      boolean fromTerminal = Console.isTerminal(0).orElse(false);
      for (int count = 0; count >= 0; count = in.read(buffer)) {
        lines.add(Bytes.copyOf(buffer, 0, count)).forEach(deliver);
        // Reading a terminal from the background would make the system suspend the transfer.
        while (fromTerminal && (in.available() == 0 || Console.isInBackground())) {
          Uninterruptibles.sleepUninterruptibly(INPUT_POLL_INTERVAL);
        }
      }
      deliver.accept(lines.takeUnfinished());
    } catch (IOException noInput) {
      // Standard input is unreadable, as under nohup. Treat it as ended.
    }
  }
}
