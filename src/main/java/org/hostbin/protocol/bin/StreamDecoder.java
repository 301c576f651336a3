package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.Decompressor;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.transfer.TransferContext;

/** Decodes one stream of segments into a file, and knows how much of the result can be trusted. */
final class StreamDecoder {
  /**
   * How much of the received stream is kept. If its end turns out to be a node's message or
   * host-mode filler, what was decoded from that is cut from the file.
   */
  private static final int RECENT_BYTES_KEPT = 512;

  private record RecentFrame(Bytes frame, long sizeBefore) {}

  private final FileBytes file;
  private final boolean isChecked;
  private final StreamChecks checks = new StreamChecks();
  private final Decompressor decompressor;
  private final Deque<RecentFrame> recent = new ArrayDeque<>();
  private int recentBytes;
  private long soundBytes;

  /** {@code writer} adds to {@code file}, from {@code offset} up to {@code length}. */
  StreamDecoder(
      FileBytes file,
      Decompressor.Writer writer,
      long length,
      long offset,
      boolean isChecked,
      ModelSupply models) {
    this.file = file;
    this.isChecked = isChecked;
    soundBytes = offset;
    decompressor = new Decompressor(file, writer, length, models);
  }

  boolean isComplete() {
    return decompressor.isComplete();
  }

  /** How much of the file was there before, or was decoded from bytes that passed a check. */
  long soundBytes() {
    return soundBytes;
  }

  /** Takes bytes that are free of chat. Returns what follows the last segment, if anything. */
  Bytes decode(Bytes stream) throws IOException, CorruptStreamException {
    if (!isChecked) {
      return decompressor.add(stream);
    }
    Bytes rest = stream;
    while (!rest.isEmpty() && !isComplete()) {
      if (checks.isAtCheck()) {
        soundBytes = checks.takeCheckByte(rest.at(0)) ? file.size() : soundBytes;
        rest = rest.drop(1);
      } else {
        Bytes data = checks.takeData(rest);
        rest = decompressor.add(data).concat(rest.drop(data.size()));
      }
    }
    return rest;
  }

  /** Call it with each frame as it came, before its data is decoded. */
  void noteFrame(Bytes frame) {
    if (!frame.isEmpty()) {
      recent.add(new RecentFrame(frame, file.size()));
      recentBytes += frame.size();
    }
    while (recent.size() > 2
        && recentBytes - recent.getFirst().frame().size() >= RECENT_BYTES_KEPT) {
      recentBytes -= recent.removeFirst().frame().size();
    }
  }

  /** The sender has aborted in due form, so all before that was its own. */
  void trustRecentFrames() {
    recent.clear();
    recentBytes = 0;
  }

  /** The size the file had before the first recent frame that may not be the sender's own. */
  OptionalLong sizeBeforeUntrustedFrame(TransferContext context, boolean isCorrupt)
      throws IOException {
    Bytes tail = recent.stream().map(RecentFrame::frame).reduce(Bytes.EMPTY, Bytes::concat);
    long trustedBytes = isCorrupt ? 0 : TrailingText.trustedSize(FileViews.of(tail), context);
    if (context.isPacketRadio() && tail.endsWith(BinSyntax.HOST_MODE_FILLER)) {
      trustedBytes = Math.min(trustedBytes, tail.size() - 1L);
    }
    for (RecentFrame entry : recent) {
      trustedBytes -= entry.frame().size();
      if (trustedBytes < 0) {
        return OptionalLong.of(entry.sizeBefore());
      }
    }
    return OptionalLong.empty();
  }

  /** The stream has broken off. Decodes what still can be, and returns the size to keep. */
  long breakOff(TransferContext context, boolean isCorrupt) throws IOException {
    OptionalLong trustedSize = sizeBeforeUntrustedFrame(context, isCorrupt);
    try {
      if (trustedSize.isEmpty()) {
        decompressor.drain();
      }
    } catch (CorruptStreamException undecodable) {
      // The undecodable rest is dropped. The next resume checks the fragment by its hash.
    }
    return trustedSize.orElse(file.size());
  }
}
