package org.hostbin.tnc.hostmode;

import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/** How requests and replies cross the serial line, and how the two ends get into step. */
interface Framing {
  /** Brings the TNC into host mode from any state. */
  void synchronize(boolean wasInHostMode);

  /** Only when in step, and after the last request has been answered. */
  void send(Request request);

  void received(Bytes bytes);

  /** Ignores what arrives from now on. */
  void stop();

  /** Hears what becomes of it. */
  interface Listener {
    void inSync();

    void answered(Reply reply);

    /** The request under way may or may not have been carried out. */
    void syncLost(String reason);

    /** Synchronising has failed. */
    void fail(String message);
  }
}
