package example;

import java.io.IOException;
import java.util.HexFormat;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferProtocol;

/**
 * A toy protocol. The sender says {@code FILE length sha256 name}, a CR and the bytes; the receiver
 * answers with a Y once it has stored them, or else with an N.
 */
public final class CountedProtocol implements TransferProtocol {
  static final Bytes YES = Bytes.ofLatin1("Y");
  static final Bytes NO = Bytes.ofLatin1("N");

  static String hashOf(FileBytes file) throws IOException {
    return HexFormat.of().formatHex(file.sha256(file.size()).toArray());
  }

  @Override
  public String label() {
    return "counted";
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
    return new CountedSender(file, context);
  }

  @Override
  public Transfer receiver(Inbox inbox, TransferContext context) {
    return new CountedReceiver(inbox, context);
  }
}
