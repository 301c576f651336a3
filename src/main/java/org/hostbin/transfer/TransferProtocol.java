package org.hostbin.transfer;

import org.hostbin.data.Bytes;

/**
 * A way of moving files over a link, and the service that a plugin provides. The providing class is
 * public, has a public constructor without arguments, and is named in {@code
 * META-INF/services/org.hostbin.transfer.TransferProtocol} or in its module's {@code provides}.
 *
 * <p>Several threads may use one instance, so it keeps no state; that belongs in its {@link
 * Transfer}s. A method that a later release adds will have a default.
 */
public interface TransferProtocol {
  /** The name by which the operator chooses it: one word, whose letter case does not count. */
  String label();

  /** Whether a later attempt can go on where a broken one stopped. */
  boolean canResume();

  /**
   * Whether the receiver asks for one file, as in XMODEM. Otherwise it must send nothing until it
   * is offered one, and the command {@code receive} starts a new receiver after each.
   */
  boolean carriesOneFile();

  /**
   * Whether a frame is beyond doubt the start of a new file. hostbin asks this of every frame
   * between transfers, and on a yes gives the frame to this protocol's receiver. On a link that was
   * reset or found already up, any other frame makes hostbin disconnect, so that the sender calls
   * again.
   */
  default boolean isOffer(Bytes frame) {
    return false;
  }

  /** Makes the sending side for one file. It must not use {@code context} before it is started. */
  Transfer sender(OutgoingFile file, TransferContext context);

  /** Makes the receiving side. Whatever arrives before the file, it reports as text. */
  Transfer receiver(Inbox inbox, TransferContext context);
}
