package org.hostbin.protocol.bin;

import org.hostbin.base.FileNames;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferProtocol;

/**
 * #BIN#, after DK4NB's specification of 1994 and the habits of the programs on the air.
 *
 * <pre>
 * sender:    #BIN#length#|crc#$date?#name    "?" offers to resume
 * receiver:  #OK#                            or #OK#name#$held#crc, or #NO#
 * sender:    the bytes of the file           a frame that begins SP\- is chat
 * receiver:  BIN-RX OK #crc                  customary; not in the specification
 * either:    CR #ABORT#
 * </pre>
 *
 * <p>Every line ends in CR. docs/formats/bin.md explains each departure from the specification.
 *
 * @param extended whether to use, with another hostbin, the extension in docs/formats/extension.md
 * @param compress whether the extension may compress what we send
 */
public record BinProtocol(boolean extended, boolean compress) implements TransferProtocol {
  /** With the HB1 extension and compression: for a transfer that an operator asked for. */
  public static final BinProtocol DEFAULT = new BinProtocol(true, true);

  /** Only what the #BIN# specification describes, without the HB1 extension. */
  public static final BinProtocol PLAIN = new BinProtocol(false, false);

  /** As the service loader makes it: like {@link #DEFAULT}. */
  public BinProtocol() {
    this(true, true);
  }

  /** The abort that takes back an offer which the peer has not answered. */
  public static Bytes abortLine() {
    return BinSyntax.ABORT;
  }

  /**
   * Whether a header may have given {@code name} to the file that a batch stores as {@code path}.
   */
  public static boolean mayBeHeaderNameOf(String name, String path) {
    String whole = FileNames.lastPart(path).replaceAll("[^\\p{L}\\p{N}]", "");
    int dot = name.lastIndexOf('.');
    return whole.startsWith(
        (dot < 0 ? name : name.substring(0, dot)).replaceAll("[^\\p{L}\\p{N}]", ""));
  }

  @Override
  public String label() {
    return "bin";
  }

  @Override
  public boolean canResume() {
    return true;
  }

  @Override
  public boolean carriesOneFile() {
    return false;
  }

  /**
   * Only a header that has a CRC and fills the whole frame counts. File data may well contain a
   * header, but hardly in that form.
   */
  @Override
  public boolean isOffer(Bytes frame) {
    return frame.latin1().matches("(?i)\\r?#BIN#\\d+#\\|[^\\r]*\\r");
  }

  @Override
  public Transfer sender(OutgoingFile file, TransferContext context) {
    return new BinOrBatchSender(file, this, context);
  }

  @Override
  public Transfer receiver(Inbox inbox, TransferContext context) {
    return new BinReceiver(inbox, this, context);
  }
}
