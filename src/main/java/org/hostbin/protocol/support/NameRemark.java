package org.hostbin.protocol.support;

import org.hostbin.transfer.OutgoingFile;

/** Lets a result say under which name its file has gone, if the protocol had to change that. */
public final class NameRemark {
  private NameRemark() {}

  public static String add(String detail, OutgoingFile file, String nameOnAir) {
    return nameOnAir.equals(file.path())
        ? detail
        : (detail.isEmpty() ? "" : detail + "; ") + "it went as " + nameOnAir;
  }
}
