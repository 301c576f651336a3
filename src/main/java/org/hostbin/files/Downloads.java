package org.hostbin.files;

import java.io.IOException;
import java.util.Optional;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;

/** Where a station puts the files that it receives. */
public interface Downloads {
  /**
   * Opens a file for receiving. It starts with the fragment of any earlier attempt by the same
   * peer.
   *
   * @param nameToUse replaces the sender's name for the file; it is safe, and may be a path
   * @param mayResume whether a foreign #BIN# sender may be asked to resume
   * @throws IOException to refuse the file; its message is told to the peer
   */
  IncomingFile open(String peer, Offer offer, Optional<String> nameToUse, boolean mayResume)
      throws IOException;

  /**
   * A path that another hostbin has listed, made safe for this system.
   *
   * @throws IOException to refuse the file; its message is told to the peer
   */
  String safePath(String peer, String path) throws IOException;

  /** The size of the fragment that an earlier attempt at this file has left. */
  long heldBytes(String peer, Offer offer, Optional<String> nameToUse);
}
