package org.hostbin.protocol.support;

import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.Offer;

/** An {@link Inbox} that also takes files from a list, where each has a path. */
public interface ListInbox extends Inbox {
  /**
   * Like {@link #consider}, for a sender that is waiting. The file that is opened next is stored
   * under {@code path}, made safe. The results of listed files must be reported in order.
   *
   * @param offer as a header would have given it, which is how an older fragment is found
   * @param wasInHeader the operator has accepted this file already, under its name in the header
   */
  void considerListed(Offer offer, String path, boolean wasInHeader, Runnable then);
}
