import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.xmodem.XmodemService;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.transfer.TransferProtocol;
import org.jspecify.annotations.NullMarked;

/**
 * Moves files over packet radio. A program starts at {@link org.hostbin.Hostbin}.
 *
 * <p>What is exported keeps working in every later release. On the class path the other packages
 * can be reached too, but may change without notice.
 *
 * @uses TransferProtocol to find protocols, those of other modules included
 * @provides TransferProtocol for #BIN#, YAPP and the variants of XMODEM
 */
@NullMarked
module org.hostbin {
  requires com.fazecast.jSerialComm;
  requires com.google.common;
  requires com.google.gson;
  requires jdk.charsets;
  requires transitive org.jspecify;
  requires org.tomlj;
  requires org.tukaani.xz;
  requires re2j;

  // Only shrinking photos needs this, and says so when it is missing.
  requires static java.desktop;

  // Only the command needs these.
  requires static info.picocli;
  requires static jdk.httpserver;
  requires static org.jline.terminal;

  exports org.hostbin;
  exports org.hostbin.data;
  exports org.hostbin.link;
  exports org.hostbin.radio;
  exports org.hostbin.transfer;

  uses TransferProtocol;

  provides TransferProtocol with
      BinProtocol,
      YappProtocol,
      XmodemService.Plain,
      XmodemService.OneK,
      XmodemService.MacTerminal,
      XmodemService.MacTerminalB;
}
