package org.hostbin.cli.output;

import java.util.function.BiConsumer;
import org.jline.utils.Signals;

/** What hostbin does about the signals of its process. */
public final class ProcessSignals {
  private ProcessSignals() {}

  /**
   * Has {@code interrupt} run at each request to stop. These are handled as signals, not in a
   * shutdown hook, because jSerialComm's own hook would close the port.
   *
   * <p>Java on Windows raises TERM only when the window is closed or the session ends, and Windows
   * then ends the process within moments. There is no time to wait for a peer, so TERM counts as
   * two interrupts, the second of which means "leave now".
   */
  static void onInterrupt(
      Runnable interrupt, boolean isWindows, BiConsumer<String, Runnable> register) {
    Runnable twice =
        () -> {
          interrupt.run();
          interrupt.run();
        };
    register.accept("INT", interrupt);
    register.accept("TERM", isWindows ? twice : interrupt);
    if (!isWindows) {
      register.accept("HUP", interrupt);
    }
  }

  /**
   * Unix stops a background job that reads its terminal, unless the job ignores the signal TTIN.
   * After this call such a read fails instead, and takes nothing from the shell's input.
   */
  public static void keepRunningOnBackgroundRead() {
    try {
      Object ignore = Class.forName("sun.misc.SignalHandler").getField("SIG_IGN").get(null);
      // Only this method of JLine's installs a handler that is not a Runnable.
      Signals.unregister("TTIN", ignore);
    } catch (ReflectiveOperationException noSignals) {
      // A Java without this class cannot handle any signal.
    }
  }
}
