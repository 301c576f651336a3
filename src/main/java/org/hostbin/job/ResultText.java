package org.hostbin.job;

import org.hostbin.transfer.TransferResult;

/** How every command tells the operator that an attempt at a file has ended. */
public final class ResultText {
  private ResultText() {}

  public static String of(TransferResult result, boolean sending, long airBytes) {
    return result.inWords(sending)
        + (result.outcome().isComplete() ? " It took " + airBytes + " bytes on the air." : "");
  }
}
