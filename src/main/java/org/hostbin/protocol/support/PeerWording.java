package org.hostbin.protocol.support;

import com.google.common.collect.Range;
import java.util.Optional;
import java.util.OptionalLong;
import org.hostbin.transfer.TransferContext;

/**
 * What a protocol needs to know of the words of the program at the other end. They come from the
 * dialect files, so that no protocol holds a foreign program's wording.
 */
public interface PeerWording {
  /** A {@link TransferContext} that knows its peer's wording. All of the station's do. */
  interface Source {
    PeerWording wording();
  }

  /** What a line can say about a file that we have sent. */
  enum Judgement {
    GOOD,
    BAD,
    /** It mentions an error in words that the receiving operator could also have typed. */
    DOUBTFUL
  }

  /** {@code crc} is the #BIN# CRC that the receiver has computed, if it gives one. */
  record Report(Judgement judgement, OptionalLong crc) {}

  /** Knows no foreign wording. */
  PeerWording NONE = new PeerWording() {};

  /** With a context of somebody else's, no foreign wording is known. */
  static PeerWording of(TransferContext context) {
    return context instanceof Source source ? source.wording() : NONE;
  }

  default Optional<Report> reportIn(String line) {
    return Optional.empty();
  }

  /**
   * Whether it is a prompt, a pager or a remote command, which show that the peer has left the
   * transfer.
   */
  default boolean showsPeerMovedOn(String line) {
    return false;
  }

  /** Whether the peer has left the transfer, and gives its verdict next or not at all. */
  default boolean comesBeforeVerdict(String line) {
    return false;
  }

  /** Whether a node says that it has lost the station behind it. */
  default boolean isNodeReturn(String line) {
    return false;
  }

  /** Where in the text a node says that it has lost the station behind it. */
  default Optional<Range<Integer>> findNodeReturn(String text) {
    return Optional.empty();
  }

  /** The name in a line that announces a file whose header will have none. */
  default Optional<String> announcedName(String line) {
    return Optional.empty();
  }

  /** Whether the peer, a BBS, waits for an empty line after it has sent a file. */
  default boolean needsLineAfterDownload() {
    return true;
  }

  /** Whether the file on offer follows its header at once, and an {@code #OK#} would do harm. */
  default boolean sendsAtOnce() {
    return false;
  }

  /** Whether a prompt will follow the peer's verdict, so that it is known when that is complete. */
  default boolean promptsAfterUpload() {
    return false;
  }

  /** Whether it is worth waiting for a verdict on the file that has just gone. */
  default boolean mayConfirm() {
    return true;
  }

  /** The peer has let the whole wait for its verdict pass in silence. */
  default void noteNoVerdict() {}
}
