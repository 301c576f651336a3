package org.hostbin.settings;

/**
 * What is known about another station beforehand.
 *
 * @param chat whether it may be sent chat in the middle of a file
 * @param isBbs it takes every line for a command
 */
public record PeerSettings(ChatMode chat, boolean isBbs) {
  public static final PeerSettings UNKNOWN = new PeerSettings(ChatMode.AUTO, false);
}
