package org.hostbin.transfer;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a sender says about a file; all of it is untrusted.
 *
 * @param name as sent, possibly with a path; empty if there was none
 */
public record Offer(String name, long length, OptionalInt checksum, Optional<Instant> modified) {
  /** The length of a file whose sender does not give one. */
  public static final long UNKNOWN_LENGTH = -1;
}
