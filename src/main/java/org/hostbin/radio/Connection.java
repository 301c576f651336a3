package org.hostbin.radio;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/**
 * A conversation with one station: text, and one file at a time.
 *
 * <p>Any thread may call any method, and none waits. The futures always complete, and normally: a
 * failure is an {@linkplain TransferResult#outcome outcome}. While the connection lasts they
 * complete on the listener's thread, so the listener must not wait for one. Cancelling one stops
 * nothing; {@link #abort} does. Only hostbin implements this interface, and later releases may add
 * to it.
 */
public interface Connection {
  /** The most bytes in one line of {@link #sendLine}. */
  int MAX_LINE_BYTES = 1024;

  /** The other station; empty where the link has no callsigns. */
  Optional<Route> route();

  /**
   * Whether the TNC had it from the other side, as opposed to from {@code call} or {@code attach}.
   */
  boolean isIncoming();

  /** How the link is doing now. */
  Status status();

  /**
   * Sends a line and a CR. During a file it goes as chat, or waits for the file's end if it would
   * harm the peer; see {@link Listener#linesHeld}.
   *
   * @return false if it was not taken, because the connection has ended or 64 KB are waiting
   * @throws IllegalArgumentException if it holds a CR or LF, or is too long
   */
  boolean sendLine(Bytes line);

  /**
   * Sends a file, after those already given. If the outcome is {@code BROKEN}, sending it again on
   * a new connection resumes it where the protocol can.
   */
  CompletableFuture<TransferResult> send(Path file, TransferProtocol protocol);

  /** Sends something that is not a file on disk. Its content must not change meanwhile. */
  CompletableFuture<TransferResult> send(OutgoingFile file, TransferProtocol protocol);

  /**
   * Takes the next file without asking the listener. #BIN# and YAPP offers are noticed even without
   * this, and while it waits for an offer, one of those counts as its file. Any other protocol
   * needs it, once for each file. A second call cancels one that is still waiting.
   *
   * @param name replaces the sender's name for the file, unless it is empty
   */
  CompletableFuture<TransferResult> receive(TransferProtocol protocol, String name);

  /** Cancels the running transfer and all that are waiting. What has arrived is kept. */
  void abort();

  /**
   * Cancels the transfers, and disconnects once the waiting lines have been delivered. A second
   * call does not wait for them.
   */
  void disconnect();

  /** The stages of a connection, in their order. */
  enum State {
    /** The peer has not answered yet. */
    CALLING,
    /** The link is up. */
    CONNECTED,
    /** {@link #disconnect} has been called. */
    DISCONNECTING,
    /** It is over. */
    ENDED
  }

  /**
   * A snapshot. The counts are 0 where the link does not tell them.
   *
   * @param state the stage
   * @param queuedFrames frames that the peer has not acknowledged yet
   * @param retries how often the present question to the peer has been repeated
   */
  record Status(State state, int queuedFrames, int retries) {}
}
