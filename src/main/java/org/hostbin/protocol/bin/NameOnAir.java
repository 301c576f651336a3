package org.hostbin.protocol.bin;

import com.google.common.base.CharMatcher;
import org.hostbin.transfer.OutgoingFile;

/** The name that a header gives a file, and what is lost in it. */
record NameOnAir(String path, String text) {
  NameOnAir(OutgoingFile file, int crc) {
    this(file.path(), BinHeader.nameOnAir(file.name(), file.size(), crc));
  }

  /** A receiver replaces these characters in a header's name, but in a list only if it has to. */
  boolean isWhole() {
    return text.equals(path) && CharMatcher.anyOf("<>\"|?*").matchesNoneOf(path);
  }
}
