package org.hostbin.station;

import com.google.common.collect.EvictingQueue;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.hostbin.base.Scheduler;
import org.hostbin.protocol.model.Primer;
import org.hostbin.radio.Listener;
import org.hostbin.settings.StationSettings;

/**
 * What all connections of one station share. It belongs to the station's thread.
 *
 * @param scheduler runs tasks and timers on the station's thread
 * @param brokenDownloads the peer and offer of each file that was accepted and then broke off
 * @param models decides which transfers may use the context model
 */
record StationContext(
    StationSettings settings,
    Listener listener,
    Scheduler scheduler,
    Queue<List<Object>> brokenDownloads,
    ModelBudget models) {
  private static final System.Logger LOG = System.getLogger(StationContext.class.getName());
  private static final int MAX_BROKEN_DOWNLOADS = 100;
  private static final ModelMemory MODEL_MEMORY = new ModelMemory(Runtime.getRuntime().maxMemory());

  StationContext(StationSettings settings, Listener listener, Scheduler scheduler) {
    this(
        settings,
        listener,
        scheduler,
        EvictingQueue.create(MAX_BROKEN_DOWNLOADS),
        new ModelBudget(
            scheduler,
            MODEL_MEMORY,
            Primer::shared,
            message -> tell(listener, any -> listener.notice(message))));
  }

  /** Tells the program's listener something about the TNC. */
  void tell(Consumer<Listener> news) {
    tell(listener, news);
  }

  /** A fault in a listener must not leave a transfer half done, so it is only logged. */
  static void tell(Listener listener, Consumer<Listener> news) {
    try {
      news.accept(listener);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError fault) {
      LOG.log(System.Logger.Level.WARNING, "The listener threw an exception.", fault);
    }
  }

  static void logFault(Throwable cause) {
    LOG.log(System.Logger.Level.DEBUG, "A link was dropped.", cause);
  }
}
