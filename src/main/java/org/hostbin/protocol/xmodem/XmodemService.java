package org.hostbin.protocol.xmodem;

import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferProtocol;

/** The variants as {@link java.util.ServiceLoader} wants them: classes with a bare constructor. */
public abstract class XmodemService implements TransferProtocol {
  private final XmodemProtocol variant;

  private XmodemService(XmodemProtocol variant) {
    this.variant = variant;
  }

  /** {@code xmodem}. */
  public static final class Plain extends XmodemService {
    public Plain() {
      super(XmodemProtocol.PLAIN);
    }
  }

  /** {@code xmodem-1k}. */
  public static final class OneK extends XmodemService {
    public OneK() {
      super(XmodemProtocol.ONE_K);
    }
  }

  /** {@code macterminal}. */
  public static final class MacTerminal extends XmodemService {
    public MacTerminal() {
      super(XmodemProtocol.MACTERMINAL);
    }
  }

  /** {@code macterminal-b}. */
  public static final class MacTerminalB extends XmodemService {
    public MacTerminalB() {
      super(XmodemProtocol.MACTERMINAL_B);
    }
  }

  @Override
  public String label() {
    return variant.label();
  }

  @Override
  public boolean canResume() {
    return variant.canResume();
  }

  @Override
  public boolean carriesOneFile() {
    return variant.carriesOneFile();
  }

  @Override
  public Transfer sender(OutgoingFile file, TransferContext context) {
    return variant.sender(file, context);
  }

  @Override
  public Transfer receiver(Inbox inbox, TransferContext context) {
    return variant.receiver(inbox, context);
  }
}
