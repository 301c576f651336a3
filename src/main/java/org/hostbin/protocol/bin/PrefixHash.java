package org.hostbin.protocol.bin;

import com.google.common.hash.Hashing;
import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** The SHA-256 of the first bytes of a file. Only parts of it go on the air. */
record PrefixHash(long length, Bytes sha256) {
  private static final int PART_BYTES = 6;

  static PrefixHash of(FileBytes file, long length) throws IOException {
    return new PrefixHash(length, file.sha256(length));
  }

  static PrefixHash of(Bytes all) {
    byte[] digest = Hashing.sha256().hashBytes(all.toArray()).asBytes();
    return new PrefixHash(all.size(), Bytes.copyOf(digest));
  }

  /** As a receiver lists a fragment or a finished copy. */
  ExtensionTag.Held asHeld() {
    return new ExtensionTag.Held(length, part(0));
  }

  /** As a receiver lists an earlier version. A sender that cannot give a proof never matches it. */
  ExtensionTag.Held asEarlierVersion() {
    return new ExtensionTag.Held(length, part(1));
  }

  /**
   * What a sender shows to prove that it has these bytes too. Otherwise a caller could have a
   * stranger's file copied into its own fragment, and work out the content from that one's hashes.
   */
  String proof(ExtensionTag tag) {
    byte[] digest =
        Hashing.sha256().hashBytes(sha256.concat(Bytes.ofLatin1(tag.token())).toArray()).asBytes();
    return ExtensionTag.base64(Bytes.copyOf(digest, 0, PART_BYTES));
  }

  private String part(int number) {
    return ExtensionTag.base64(sha256.slice(number * PART_BYTES, (number + 1) * PART_BYTES));
  }
}
