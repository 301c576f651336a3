package org.hostbin.cli.transfer;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.LineBuffer;
import org.hostbin.cli.output.ProcessSignals;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/** Reads the operator's lines on a thread of its own. The transfer goes on when the input ends. */
final class StandardInput {
  private static final Duration READ_RETRY_DELAY = Duration.ofMillis(300);

  private StandardInput() {}

  /** {@code onLine} may block, and no more input is read until it returns. */
  static void listen(InputStream in, Consumer<String> onLine) {
    ProcessSignals.keepRunningOnBackgroundRead();
    Thread reader = new Thread(() -> read(in, onLine), "keyboard");
    reader.setDaemon(true);
    reader.start();
  }

  private static void read(InputStream in, Consumer<String> onLine) {
    LineBuffer lines = new LineBuffer();
    Consumer<Bytes> deliver =
        line -> Optional.of(Text.decode(line)).filter(text -> !text.isBlank()).ifPresent(onLine);
    byte[] buffer = new byte[1024];
    for (int count = 0; count >= 0; count = readOrPause(in, buffer)) {
      lines.add(Bytes.copyOf(buffer, 0, count)).forEach(deliver);
    }
    deliver.accept(lines.takeUnfinished());
  }

  /** Reading fails under nohup, and for as long as the shell has this job in the background. */
  private static int readOrPause(InputStream in, byte[] buffer) {
    try {
      return in.read(buffer);
    } catch (IOException notNow) {
      Uninterruptibles.sleepUninterruptibly(READ_RETRY_DELAY);
      return 0;
    }
  }
}
