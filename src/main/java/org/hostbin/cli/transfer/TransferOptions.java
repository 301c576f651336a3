package org.hostbin.cli.transfer;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.cli.options.ProtocolOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.radio.Connection;
import org.hostbin.transfer.TransferProtocol;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code send} and {@code receive} share. */
final class TransferOptions {

  @Mixin private ProtocolOptions protocol;

  @Mixin final CallOptions calling = new CallOptions();

  @Option(
      names = "--command",
      paramLabel = "TEXT",
      description = "A line for a BBS or node, sent at its prompt. May be repeated.")
  private List<String> commands = new ArrayList<>();

  TransferProtocol protocol(boolean compress) {
    return protocol.choose(compress);
  }

  boolean mayCompress(boolean compress) {
    return protocol.mayCompress(compress);
  }

  List<String> commands() {
    if (commands.stream().anyMatch(line -> line.length() > Connection.MAX_LINE_BYTES)) {
      throw CommandFailure.usage(
          "a --command has at most " + Connection.MAX_LINE_BYTES + " characters.");
    }
    return commands;
  }
}
