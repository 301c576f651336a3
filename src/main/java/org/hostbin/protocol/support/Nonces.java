package org.hostbin.protocol.support;

import org.hostbin.transfer.TransferContext;

/**
 * A {@link TransferContext} that can give a number which it will not give again, so that an answer
 * overheard on the air cannot be used a second time. All of the station's can.
 */
public interface Nonces {
  static long of(TransferContext context) {
    return context instanceof Nonces nonces ? nonces.nonce() : 0;
  }

  long nonce();
}
