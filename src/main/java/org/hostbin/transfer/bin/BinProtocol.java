package org.hostbin.transfer.bin;

import org.hostbin.bytes.Bytes;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferProtocol;

/**
 * #BIN#, after DK4NB's text of 1994 and the habits of the programs on the air.
 *
 * <pre>
 * sender:    #BIN#length#|crc#$date?#name    "?" offers to resume
 * receiver:  #OK#                            or #OK#name#$held#crc, or #NO#
 * sender:    the bytes of the file           a frame that begins SP\- is chat
 * receiver:  BIN-RX OK #crc                  a custom, not part of the text
 * either:    CR #ABORT#
 * </pre>
 *
 * Every line ends in CR. docs/bin.md explains each departure from the text.
 */
public final class BinProtocol implements TransferProtocol {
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

  /** A file may well contain a header, but hardly one with a CRC that is a whole frame. */
  @Override
  public boolean isOffer(Bytes frame) {
    return frame.latin1().matches("(?i)\\r?#BIN#\\d+#\\|[^\\r]*\\r");
  }

  @Override
  public Transfer sender(OutgoingFile file, TransferContext context) {
    return new BinSender(file, context);
  }

  @Override
  public Transfer receiver(Inbox inbox, TransferContext context) {
    return new BinReceiver(inbox, context);
  }
}
