package org.hostbin.transfer;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a sender says about a file; all of it is untrusted. A fragment is found again by the peer,
 * the name, the length and the checksum, or without a checksum by the date.
 *
 * @param name as sent, possibly with a path; empty if there was none
 * @param length in bytes, or {@link #UNKNOWN_LENGTH}
 * @param checksum of the whole file, of whatever kind the protocol has
 * @param modified the date that the file is given
 */
public record Offer(String name, long length, OptionalInt checksum, Optional<Instant> modified) {
  /** The length of a file whose sender does not give one. */
  public static final long UNKNOWN_LENGTH = -1;
}
