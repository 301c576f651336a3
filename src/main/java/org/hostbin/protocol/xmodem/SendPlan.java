package org.hostbin.protocol.xmodem;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.FileViews;
import org.hostbin.container.Blocks;
import org.hostbin.container.Container;
import org.hostbin.container.ContainerException;
import org.hostbin.container.MacBinary;
import org.hostbin.container.MacFile;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.support.TextFile;
import org.hostbin.transfer.OutgoingFile;

/**
 * What an XMODEM sender transmits.
 *
 * @param opening MacTerminal's ESC a or ESC b; empty for plain XMODEM
 * @param parts each is sent as an XMODEM transfer of its own, from block 1 to EOT
 * @param filler pads the last block of a part
 */
record SendPlan(Bytes opening, List<FileBytes> parts, int filler) {
  private static final Bytes MACTERMINAL_B = Bytes.of(ControlBytes.ESC, 'b');

  static SendPlan of(OutgoingFile file, XmodemProtocol variant, Consumer<String> notices)
      throws IOException, ContainerException {
    Optional<Container.Mac> mac =
        variant == XmodemProtocol.MACTERMINAL ? MacBinary.read(file) : Optional.empty();
    if (mac.isEmpty()) {
      boolean opens =
          variant == XmodemProtocol.MACTERMINAL || variant == XmodemProtocol.MACTERMINAL_B;
      if (!(file instanceof TextFile)) {
        return new SendPlan(
            opens ? MACTERMINAL_B : Bytes.EMPTY, List.of(file), ControlBytes.CONTROL_Z);
      } else if (opens) {
        return new SendPlan(MACTERMINAL_B, List.of(file), 0);
      }
      // CP/M finds the end of a text by its Ctrl-Z, so one is needed even if the last block is
      // full.
      FileBytes ended =
          FileViews.join(List.of(file, FileViews.of(Bytes.of(ControlBytes.CONTROL_Z))));
      return new SendPlan(Bytes.EMPTY, List.of(ended), ControlBytes.CONTROL_Z);
    }
    MacFile forks = mac.get().file();
    FileBytes whole = file;
    if (!forks.comment().isEmpty() || !forks.secondaryHeader().isEmpty()) {
      notices.accept(
          "MacTerminal has no place for a comment or secondary header; macterminal-b has.");
      whole = MacBinary.write(forks.withoutExtras(), mac.get().version(), notices);
    }
    return new SendPlan(
        Bytes.of(ControlBytes.ESC, 'a'),
        List.of(FileViews.slice(whole, 0, Blocks.BYTES), forks.dataFork(), forks.resourceFork()),
        0);
  }

  boolean isThreePart() {
    return parts.size() > 1;
  }
}
