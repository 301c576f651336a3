package org.hostbin.station;

/**
 * What is known about another station beforehand.
 *
 * @param handlesChat it tells {@code SP\-} chat from file data
 * @param isBbs it takes every line for a command
 */
public record PeerSettings(boolean handlesChat, boolean isBbs) {
  public static final PeerSettings UNKNOWN = new PeerSettings(false, false);
}
