package org.hostbin.tnc.hostmode.wire;

import java.util.Optional;
import org.hostbin.data.Bytes;

/** Reads requests as TNC firmware does: with no timeout, and taking any type byte but 1 as data. */
public final class RequestDecoder {
  private static final int HEADER_BYTES = 3;

  private final byte[] buffer = new byte[HEADER_BYTES + Request.MAX_BODY_BYTES];
  private int filled;

  /** Returns the request that this byte completes, if any. */
  public Optional<Request> accept(int b) {
    buffer[filled++] = (byte) b;
    if (filled <= HEADER_BYTES || filled < HEADER_BYTES + (buffer[2] & 0xff) + 1) {
      return Optional.empty();
    }
    Bytes body = Bytes.copyOf(buffer, HEADER_BYTES, filled);
    filled = 0;
    return Optional.of(new Request(buffer[0] & 0xff, buffer[1] == 1, body));
  }
}
