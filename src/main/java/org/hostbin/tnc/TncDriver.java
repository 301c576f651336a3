package org.hostbin.tnc;

import java.time.Duration;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.Route;
import org.hostbin.tnc.port.PortException;

/**
 * An open TNC as the station sees it: something that yields links. Each kind of TNC implements
 * this. The station calls it, and hears from it, on the station's thread.
 */
public interface TncDriver {
  /** Opens one particular TNC each time it is asked. */
  interface Opener {
    /**
     * Opens the port and starts to set the TNC up. The listener hears {@code ready} or {@code
     * failed} later.
     *
     * @throws PortException if the port cannot be opened, with a message for the operator
     */
    TncDriver open(TncListener listener) throws PortException;
  }

  /** What the TNC said to a command, or why the command could not be given. */
  record Response(boolean accepted, String text) {}

  /** Starts a call. The link's first event is {@code Connected} or {@code Ended}. */
  Link call(Route route);

  /** Transmits one UI frame, outside any connection. */
  void unproto(Route route, Bytes text, Consumer<Response> done);

  /** Sends a command in the TNC's own syntax, such as {@code T 30}. */
  void command(String command, Consumer<Response> done);

  /**
   * Closes every link and then the port. Links get {@code drainTimeout} to deliver what they have
   * queued. A later call replaces the timeout of an earlier one.
   */
  void leave(Duration drainTimeout, Runnable onClosed);
}
