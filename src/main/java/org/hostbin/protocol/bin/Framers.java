package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import org.hostbin.protocol.compress.CompressionMethod;
import org.hostbin.protocol.compress.Compressor;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.protocol.support.SourceHash;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferContext;

/** Makes the {@link Framer} that a receiver's reply, or its request for a repair, calls for. */
final class Framers {
  private final OutgoingFile file;
  private final BinProtocol options;
  private final TransferContext context;
  private final SourceHash sourceHash;

  Framers(OutgoingFile file, BinProtocol options, TransferContext context) throws IOException {
    this.file = file;
    this.options = options;
    this.context = context;
    sourceHash = new SourceHash(file);
    if (options.extended() && options.compress() && !context.peerIsBbs()) {
      ModelSupply.of(context).prepare();
    }
  }

  /** Empty if the receiver asks to resume a fragment that is not from this file. */
  Optional<Framer> plain(String okLine) throws IOException {
    Optional<Long> offset = ResumePoint.in(okLine, file);
    sourceHash.beginAt(offset.orElse(0L));
    return offset.map(start -> new PlainFramer(file, start, sourceHash::add));
  }

  Framer extended(ExtensionTag tag) throws IOException {
    Optional<PrefixHash> held = tag.agreedPrefix(file);
    OpeningLine opening =
        new OpeningLine(
            held.map(PrefixHash::length).orElse(0L),
            OpeningLine.hashOf(sourceHash.sha256()),
            tag.takesChecks(),
            held.filter(any -> tag.takesChecks()).map(prefix -> prefix.proof(tag)).orElse(""));
    sourceHash.beginAt(opening.offset());
    Set<CompressionMethod> methods = options.compress() ? tag.methods() : Set.of();
    Compressor compressor =
        new Compressor(file, methods, context.isPacketRadio(), ModelSupply.of(context));
    return new ExtendedFramer(
        file, opening.offset(), ExtendedFramer.Form.of(opening, tag), compressor, sourceHash);
  }

  /** Whether the latest framer has sent the file as it was offered. Ask once, after its end. */
  boolean sentTheOfferedFile() {
    return sourceHash.matches();
  }
}
