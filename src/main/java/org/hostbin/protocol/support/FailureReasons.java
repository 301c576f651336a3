package org.hostbin.protocol.support;

import java.io.IOException;
import org.hostbin.base.IoErrors;
import org.hostbin.transfer.TransferContext;

/** The reasons for a failure that every protocol has, so that they read the same in all. */
public final class FailureReasons {
  public static final String STOPPED = "stopped by the operator";
  public static final String FILE_CHANGED = "the file changed while it was being sent";
  public static final String NOTHING_CAME = "nothing came for ";

  private FailureReasons() {}

  public static String unreadable(IOException failure) {
    return "cannot read the file: " + IoErrors.reason(failure);
  }

  public static String unwritable(IOException failure) {
    return "cannot write the file: " + IoErrors.reason(failure);
  }

  public static String nothingCame(TransferContext context) {
    return NOTHING_CAME + context.silenceLimit().toSeconds() + " s";
  }

  public static String nothingAcknowledged(TransferContext context) {
    return "nothing was acknowledged for " + context.silenceLimit().toSeconds() + " s";
  }

  /** {@code awaited} is the protocol's word for the answer to an offer. */
  public static String unanswered(String awaited, TransferContext context) {
    return "no %s came within %s s, so the peer may not be ready"
        .formatted(awaited, context.silenceLimit().toSeconds());
  }
}
