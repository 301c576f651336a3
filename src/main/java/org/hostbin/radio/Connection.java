package org.hostbin.radio;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;

/**
 * A conversation with one station: text, and one file at a time. It lasts as long as its link, or
 * over several links if it {@linkplain Call#withRetries may call again}.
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

  /** The most characters in a name for {@link #list} or {@link #get}. */
  int MAX_NAME_LENGTH = 200;

  /** The other station; empty where the link has no callsigns. */
  Optional<Route> route();

  /**
   * Whether the TNC had it from the other side, as opposed to from {@code call} or {@code attach}.
   */
  boolean isIncoming();

  /**
   * Whether the link was up before this program opened the TNC. The peer may then be in the middle
   * of anything, and expects no greeting.
   */
  default boolean isInherited() {
    return false;
  }

  /** Whether the peer takes every line for a command. This turns true when a BBS shows itself. */
  default boolean peerIsBbs() {
    return false;
  }

  /** Whether the link is up, and no file or command is under way or waiting. */
  default boolean isIdle() {
    throw notHostbins();
  }

  /** How many bytes are waiting to be sent, or have not been acknowledged. */
  default long waitingBytes() {
    return 0;
  }

  /**
   * How many bytes both stations sent for the attempt at a file that ended last, from its offer to
   * its verdict. Frame headers and repeated frames are not counted. Ask in {@link
   * Listener#finished}. Files that go together in a batch share its bytes by their sizes.
   */
  default long airBytes() {
    return 0;
  }

  /**
   * Adds a listener for this connection alone. It hears each event after the earlier listeners, and
   * offers go only to the listener that was added last. Add it from within a listener's call, such
   * as {@link Listener#connected}, and it misses nothing from that call on.
   */
  default void addListener(Listener listener) {
    throw notHostbins();
  }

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
   * Sends text of any length in full frames, with the line ends that it has. It never goes as chat,
   * but waits for the end of a file.
   *
   * @return false if it was not taken, because the connection has ended or 64 KB are waiting
   */
  default boolean sendText(Bytes text) {
    throw notHostbins();
  }

  /**
   * Gives a BBS or node a command, after the commands and files that are already waiting. It is
   * sent when the peer prompts or has been quiet for 20 s. Files that it fetches come as offers.
   * After a redial the commands are given again, except those whose files are done.
   *
   * <p>If the peer answers with an error, or a node cannot connect, all that waits behind the
   * command fails too. A refused transfer command fails only its own file.
   *
   * @throws IllegalArgumentException if it is longer than {@link #MAX_LINE_BYTES} characters
   */
  default CompletableFuture<Answer> ask(String command) {
    throw notHostbins();
  }

  /**
   * Lists a folder of a BBS or unattended station, with the commands of its dialect. Like {@link
   * #ask}, it waits for its turn and for the peer's prompt, and answers pagers and login questions.
   *
   * @param folder empty for the top one
   * @throws IllegalArgumentException unless it is one line of at most {@link #MAX_NAME_LENGTH}
   */
  default CompletableFuture<Listing> list(String folder) {
    throw notHostbins();
  }

  /**
   * Downloads a file with the command and protocol of the peer's dialect, and takes it without
   * asking the listener. If a wildcard or a folder brings several, the result is that of the last,
   * or a failure if others have not come.
   *
   * @throws IllegalArgumentException as {@link #list} does, and for an empty name
   */
  default CompletableFuture<TransferResult> get(String name) {
    throw notHostbins();
  }

  /**
   * Downloads whatever an unattended hostbin's outbox holds for us, without asking the listener,
   * which hears each file's result. The answer is {@code ANSWERED} also if nothing was waiting.
   */
  default CompletableFuture<Answer> collect() {
    throw notHostbins();
  }

  /** Uploads a file with the command and protocol of the peer's dialect. See {@link #send}. */
  default CompletableFuture<TransferResult> put(Path file) {
    throw notHostbins();
  }

  /** Like {@link #put(Path)}, for something that is not a file on disk. */
  default CompletableFuture<TransferResult> put(OutgoingFile file) {
    throw notHostbins();
  }

  /**
   * Sends a file, after those already given. The result is that of the last attempt. If its outcome
   * is {@code BROKEN}, sending the file again on a new connection resumes it where the protocol
   * can.
   *
   * <p>A folder is listed during this call, and its files go with their paths. The listener hears
   * each one's result, and a notice names the links and hidden files that are passed over. The
   * result is the first failure, or else the sum of the files.
   */
  CompletableFuture<TransferResult> send(Path file, TransferProtocol protocol);

  /** Sends something that is not a file on disk. Its content must not change during an attempt. */
  CompletableFuture<TransferResult> send(OutgoingFile file, TransferProtocol protocol);

  /**
   * Takes the next file without asking the listener. Offers in #BIN#, YAPP and any protocol that
   * {@linkplain TransferProtocol#isOffer knows its offers} are noticed even without this, and while
   * it waits for an offer, one of those counts as its file. Any other protocol needs it, once for
   * each file. A second call cancels one that is still waiting.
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

  /**
   * Disconnects once all files and commands are done, and no new file has begun for {@code linger}.
   * Lines that are given after this go only as chat. A later call replaces an earlier one.
   */
  default void disconnectWhenIdle(Duration linger) {
    throw notHostbins();
  }

  private static UnsupportedOperationException notHostbins() {
    return new UnsupportedOperationException("this connection was not made by hostbin");
  }

  /** The stages of a connection, in their order. A redial goes back to the first. */
  enum State {
    /** The peer has not answered yet, or is about to be called again. */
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
