package org.hostbin.tnc.hostmode;

import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * How requests and replies cross the serial line, in plain or CRC host mode. Host and TNC are in
 * sync when they agree on where the next request begins.
 */
interface Framing {
  /** Brings the TNC into host mode from any state. */
  void synchronize(boolean wasInHostMode);

  /** Sends a request. Call it only when in sync, and after the last request has been answered. */
  void send(Request request);

  void received(Bytes bytes);

  /** Ignores what arrives from now on. */
  void stop();

  /** Receives the replies, and changes in synchronisation. */
  interface Listener {
    void inSync();

    void answered(Reply reply);

    /** Bytes were lost or added. The request in progress may or may not have been carried out. */
    void syncLost(String reason);

    /** Synchronising has failed. */
    void fail(String message);
  }
}
