package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.List;
import org.hostbin.data.Bytes;

/** What a sender transmits once its offer is accepted, frame by frame. */
sealed interface Framer permits PlainFramer, ExtendedFramer {
  boolean isAtEnd();

  Bytes next(int maxBytes) throws IOException;

  /** How much of the file a receiver has, roughly, once it has all frames so far. */
  long position();

  /** The frames for a typed line; none if it cannot be sent in frames of that size. */
  List<Bytes> chat(Bytes line, int maxBytes);

  /** {@code anySent} is false if no frame has been sent, even if one has been built. */
  List<Bytes> abort(boolean anySent);
}
