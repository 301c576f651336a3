package org.hostbin.settings;

/**
 * What the operator has configured for one peer.
 *
 * @param chat whether it may be sent chat in the middle of a file
 * @param isBbs whether it is a BBS, which would take any line that hostbin sends for a command
 */
public record PeerSettings(ChatMode chat, boolean isBbs) {
  public static final PeerSettings UNKNOWN = new PeerSettings(ChatMode.AUTO, false);
}
