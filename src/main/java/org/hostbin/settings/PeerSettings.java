package org.hostbin.settings;

import org.hostbin.tnc.Ax25Version;

/**
 * What the operator has configured for one peer.
 *
 * @param chat whether it may be sent chat in the middle of a file
 * @param isBbs whether it is a BBS, which would take any line that hostbin sends for a command
 * @param ax25 the version to speak with it on a KISS modem
 */
public record PeerSettings(ChatMode chat, boolean isBbs, Ax25Version ax25, StationAccess access) {
  public static final PeerSettings UNKNOWN = new PeerSettings(ChatMode.AUTO, false);

  public PeerSettings(ChatMode chat, boolean isBbs) {
    this(chat, isBbs, Ax25Version.AUTO, StationAccess.NONE);
  }
}
