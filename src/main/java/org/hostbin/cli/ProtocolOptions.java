package org.hostbin.cli;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.bin.BinProtocol;
import org.hostbin.transfer.xmodem.XmodemProtocol;
import org.hostbin.transfer.yapp.YappProtocol;
import picocli.CommandLine.Option;

/** The flags that choose a transfer protocol. */
final class ProtocolOptions {
  @Option(
      names = "--protocol",
      paramLabel = "P",
      description = "bin (default), yapp, xmodem, xmodem-1k, macterminal or macterminal-b.")
  private String name = "bin";

  @Option(
      names = "--no-extension",
      description = "Use nothing but the #BIN# of 1994, even with another hostbin.")
  private boolean noExtension;

  TransferProtocol choose(boolean compress) {
    List<TransferProtocol> known = new ArrayList<>(List.of(XmodemProtocol.values()));
    known.addAll(0, List.of(new BinProtocol(!noExtension, compress, true), new YappProtocol()));
    List<String> labels = known.stream().map(TransferProtocol::label).toList();
    int index = labels.indexOf(Ascii.toLowerCase(name));
    if (index < 0) {
      throw Failure.usage(
          "there is no protocol '" + name + "'. Use one of: " + String.join(", ", labels) + ".");
    }
    return known.get(index);
  }
}
