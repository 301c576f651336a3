package org.hostbin.live;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.files.DownloadFolder;
import org.hostbin.link.Callsign;
import org.hostbin.radio.Listener;
import org.hostbin.settings.PeerSettings;

/**
 * What all connections of a program have in common.
 *
 * @param downloads empty if no file may be received
 * @param peers is given the peer's callsign, if it has one
 */
public record Habits(
    Listener listener,
    Optional<DownloadFolder> downloads,
    Duration silenceLimit,
    Function<Optional<Callsign>, PeerSettings> peers) {
  private static final System.Logger LOG = System.getLogger(Habits.class.getName());

  /** A fault in the program's listener must not leave a transfer half done. */
  void tell(Consumer<Listener> news) {
    try {
      news.accept(listener);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError fault) {
      LOG.log(System.Logger.Level.WARNING, "The listener threw an exception.", fault);
    }
  }
}
