package org.hostbin.protocol.support;

import java.util.stream.LongStream;
import org.hostbin.transfer.TransferContext;

/** Divides the bytes on the air among files that were on their way together. */
public interface AirBytesShare {
  /**
   * Call it before a result. {@code movedBytes} says how much has moved of each file that has no
   * result yet, starting with the one that is about to get it.
   */
  static void apportion(TransferContext context, LongStream movedBytes) {
    // A file of which nothing has moved has still taken about 20 bytes in a list.
    long[] weights = movedBytes.map(moved -> moved + 20).toArray();
    if (context instanceof AirBytesShare counter) {
      counter.setShareOfNextResult((double) weights[0] / LongStream.of(weights).sum());
    }
  }

  /** The rest of what has been counted so far is left for later results. */
  void setShareOfNextResult(double fraction);
}
