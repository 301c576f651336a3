package org.hostbin.protocol.xmodem;

import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferProtocol;

/**
 * XMODEM, after Christensen's specification as revised in 1985, with 1K blocks and MacTerminal's
 * openings.
 *
 * <pre>
 * receiver:  C, or NAK for checksums
 * sender:    SOH n 255-n, 128 bytes, CRC      STX for 1024 bytes
 * receiver:  ACK, or NAK to have it again
 * sender:    EOT
 * receiver:  ACK
 * </pre>
 *
 * docs/formats/xmodem.md explains each departure from the specification.
 */
public enum XmodemProtocol implements TransferProtocol {
  PLAIN("xmodem"),
  ONE_K("xmodem-1k"),
  /** Sends MacBinary after ESC a, in three parts, and anything else after ESC b. Takes either. */
  MACTERMINAL("macterminal"),
  /** Sends everything after ESC b. */
  MACTERMINAL_B("macterminal-b");

  private final String label;

  XmodemProtocol(String label) {
    this.label = label;
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public boolean canResume() {
    return false;
  }

  @Override
  public boolean carriesOneFile() {
    return true;
  }

  @Override
  public Transfer sender(OutgoingFile file, TransferContext context) {
    return new XmodemSender(file, this, context);
  }

  @Override
  public Transfer receiver(Inbox inbox, TransferContext context) {
    return new XmodemReceiver(inbox, this == MACTERMINAL || this == MACTERMINAL_B, context);
  }
}
