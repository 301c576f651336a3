package org.hostbin.radio;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;

/**
 * An open TNC or KISS modem.
 *
 * <p>Any thread may call any method. None but {@link #close} waits; what follows is told to the
 * {@link Listener}. Only hostbin implements this interface, and later releases may add to it.
 */
public interface Tnc extends AutoCloseable {
  /** The callsign it answers to. */
  Callsign mycall();

  /**
   * Starts a call. Lines and files may be given to the connection at once, and wait for the answer.
   * While there is a link to the same station, or no free channel, the call waits for up to three
   * minutes.
   *
   * @throws IllegalStateException if the TNC has been closed or has failed
   */
  Connection call(Route route);

  /**
   * Like {@link #call(Route)}, for a call that may be repeated or leads through nodes.
   *
   * @throws IllegalArgumentException if the call names a dialect that does not exist
   */
  default Connection call(Call call) {
    return call(call.route());
  }

  /**
   * Transmits one frame outside any connection, such as a CQ or a beacon.
   *
   * @param text 1 to 256 bytes
   * @return completes when the TNC has taken it, or fails with a {@link TncException}
   */
  CompletableFuture<Void> unproto(Route route, Bytes text);

  /**
   * Gives the TNC one of its own commands, such as {@code T 25}, on channel 0.
   *
   * @return the answer, which may be empty; fails with a {@link TncException} if it is refused
   * @throws IllegalArgumentException for a command that would disturb host mode
   */
  CompletableFuture<String> command(String command);

  /**
   * Disconnects every connection, leaves host mode and releases the port and all threads. A later
   * call replaces the timeout of an earlier one.
   *
   * @param timeout how long the connections get to deliver what is queued
   * @return completes when all that is done, and never fails
   */
  CompletableFuture<Void> leave(Duration timeout);

  /**
   * Waits for {@link #leave} with a timeout of three minutes. Closing twice is harmless.
   *
   * @throws IllegalStateException if called from the listener, which would wait for itself
   */
  @Override
  void close();
}
