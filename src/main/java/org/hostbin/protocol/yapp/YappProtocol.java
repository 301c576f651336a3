package org.hostbin.protocol.yapp;

import org.hostbin.data.Bytes;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferProtocol;

/**
 * YAPP, with the checksums of YAPPC and resume. It is a byte stream, so frames mean nothing.
 *
 * <pre>
 * sender:    SI      HD               DT ... EF      ET
 * receiver:      RR      RF, RT or RE            AF      AT
 * </pre>
 *
 * docs/formats/yapp.md explains the choices.
 */
public record YappProtocol() implements TransferProtocol {
  @Override
  public String label() {
    return "yapp";
  }

  @Override
  public boolean canResume() {
    return true;
  }

  @Override
  public boolean carriesOneFile() {
    return false;
  }

  @Override
  public boolean isOffer(Bytes frame) {
    return frame.equals(ControlPacket.SEND_INIT.bytes());
  }

  /** Whether a frame that is known to start a packet starts a data (DT) packet. */
  public static boolean isData(Bytes frame) {
    return frame.startsWith(Bytes.of(Packet.Kind.DATA.type));
  }

  /** The SI packet, with which a sender starts a session before it waits for RR. */
  public static Bytes sendInit() {
    return ControlPacket.SEND_INIT.bytes();
  }

  @Override
  public Transfer sender(OutgoingFile file, TransferContext context) {
    return new YappSender(file, context);
  }

  @Override
  public Transfer receiver(Inbox inbox, TransferContext context) {
    return new YappReceiver(inbox, context);
  }
}
