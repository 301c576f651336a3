package org.hostbin.cli.options;

import java.util.Iterator;
import org.hostbin.Protocols;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.transfer.TransferProtocol;
import picocli.CommandLine.Option;

/** The flags that choose a transfer protocol. */
public final class ProtocolOptions {
  @Option(
      names = "--protocol",
      paramLabel = "P",
      description = "One of ${COMPLETION-CANDIDATES} (default: bin).",
      completionCandidates = ProtocolNames.class)
  private String name = "bin";

  @Option(
      names = "--no-extension",
      description = "Use nothing but the #BIN# of 1994, even with another hostbin.")
  private boolean noExtension;

  public TransferProtocol choose(boolean compress) {
    try {
      TransferProtocol protocol = Protocols.named(name);
      return protocol instanceof BinProtocol ? new BinProtocol(!noExtension, compress) : protocol;
    } catch (IllegalArgumentException unknown) {
      throw CommandFailure.usage(String.valueOf(unknown.getMessage()));
    }
  }

  /** Whether files go compressed if the peer turns out to be a hostbin. */
  public boolean mayCompress(boolean compress) {
    return compress && !noExtension && choose(compress) instanceof BinProtocol;
  }

  /** The values of {@code --protocol} for help and shell completion, plugins included. */
  static final class ProtocolNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Protocols.all().stream().map(TransferProtocol::label).iterator();
    }
  }
}
