package org.hostbin.protocol.compress;

import org.hostbin.data.Bytes;

/** One way to send the bytes of a segment. {@code properties} is 0 except for LZMA. */
record Coding(CompressionMethod method, int properties, Bytes packed) {
  Coding orSmaller(Coding other) {
    return other.packed.size() < packed.size() ? other : this;
  }
}
