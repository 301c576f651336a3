package org.hostbin.radio;

import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.transfer.TransferResult;

/**
 * Hears what happens on a TNC and its connections.
 *
 * <p>All calls come one after another on one thread of hostbin's, which also runs the transfers. A
 * slow listener delays those, though never the polling of the TNC. An exception that it throws is
 * logged and otherwise ignored. Whatever comes from a peer is untrusted: {@link
 * org.hostbin.data.Text#printable} makes it safe to show.
 */
public interface Listener {
  /** The TNC has been set up: at the start, and again after {@link #tncLost}. */
  default void ready(Tnc tnc) {}

  /** A call is being placed, for the first time or again. */
  default void calling(Connection connection) {}

  /** A link or a call has ended, but the connection goes on and will call again. */
  default void redialling(Connection connection, Redial redial) {}

  /** A call of ours has been answered, or a station has called. It comes again after a redial. */
  default void connected(Connection connection) {}

  /**
   * The last call for every connection, also for one that was never answered. A program should go
   * by the cause; the wording of the reason may change.
   */
  default void ended(Connection connection, LinkEvent.Ended end) {}

  /**
   * The link was reset, or bytes were lost on the way to the TNC. Text may be missing or repeated.
   */
  default void disturbed(Connection connection, LinkEvent.Disturbed event) {}

  /** Bytes that are not part of a file, in whatever pieces they came. */
  default void text(Connection connection, Bytes text) {}

  /** A whole line, without its ending, that was typed in the middle of a file. */
  default void chat(Connection connection, Bytes line) {}

  /** The number of our lines that are waiting for a file to end has changed. */
  default void linesHeld(Connection connection, int count) {}

  /** A file is offered. The answer may come later, from any thread. By default it is no. */
  default void offered(Connection connection, FileOffer offer) {
    offer.reject("this station takes no files");
  }

  /** An offer has lapsed unanswered: the sender gave up, the link ended, or time ran out. */
  default void withdrawn(Connection connection, FileOffer offer) {}

  /**
   * An attempt at a file has begun to flow. {@link #progress} follows at once. It can come again
   * for the same attempt, when a hostbin sender gives the whole name.
   */
  default void started(Connection connection, Progress progress) {}

  /** A file has begun to flow, or has got further. */
  default void progress(Connection connection, Progress progress) {}

  /** An attempt at a file has ended, in either direction. */
  default void finished(Connection connection, TransferResult result, boolean sending) {}

  /**
   * A file that was waiting for an attempt gets none, because it cannot be read, was cancelled, or
   * the connection has ended. By default this is told as {@link #finished}.
   */
  default void skipped(Connection connection, TransferResult result, boolean sending) {
    finished(connection, result, sending);
  }

  /**
   * The last file that was sent had ended as {@code UNVERIFIED}, and the receiver has now reported
   * it damaged. {@code result} replaces the earlier one.
   */
  default void corrected(Connection connection, TransferResult result) {}

  /**
   * The connection {@linkplain Connection#isIdle is idle}, and either has just become so or has had
   * more of its text acknowledged. A program with much to say sends the next part now.
   */
  default void idle(Connection connection) {}

  /** A remark for the operator about one connection. Its wording may change. */
  default void notice(Connection connection, String message) {}

  /** A remark for the operator about the TNC. Its wording may change. */
  default void notice(String message) {}

  /** A frame on the channel, if monitoring is on. Some are dropped if the listener lags. */
  default void monitored(MonitorFrame frame) {}

  /**
   * The TNC is lost, and hostbin is {@linkplain org.hostbin.Hostbin#reopenLostTnc opening it
   * again}. Every link has ended. This comes again only if the reason changes.
   */
  default void tncLost(String message) {}

  /** The TNC is lost for good. Every connection has ended, and the port is released. */
  default void failed(String message) {}
}
