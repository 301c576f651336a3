package org.hostbin.protocol.xmodem;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.container.Blocks;
import org.hostbin.container.MacHeader;
import org.hostbin.container.MacRoman;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/**
 * Writes received blocks to a file. An ordinary XMODEM transfer is stored as it comes, padding
 * included. MacTerminal's three parts (header, data fork, resource fork) are stored as one
 * MacBinary file, each cut to the length in the header.
 */
final class BlockWriter {
  /** The blocks pass their check, but their order or total length is wrong, or the header is. */
  static final class UnexpectedBlockException extends Exception {
    UnexpectedBlockException(String message) {
      super(message);
    }
  }

  private final Inbox inbox;
  private final TransferContext context;
  private final boolean threePart;

  /** The lengths of the parts still to come, the current one first. */
  private final Deque<Long> lengths = new ArrayDeque<>();

  private @Nullable IncomingFile file;
  private long length = Offer.UNKNOWN_LENGTH;
  private long bytesInPart;

  BlockWriter(Inbox inbox, TransferContext context, boolean threePart) {
    this.inbox = inbox;
    this.context = context;
    this.threePart = threePart;
  }

  void add(Bytes data) throws IOException, UnexpectedBlockException {
    Bytes wanted = data;
    if (file == null && threePart) {
      MacHeader header = MacHeader.fromMacTerminal(data.take(Blocks.BYTES));
      openFor(header);
      wanted = header.bytes();
    }
    IncomingFile target = file != null ? file : open("", Optional.empty());
    if (threePart) {
      // A sender that follows the 1985 MacBinary specification skips an empty fork altogether.
      while (lengths.size() > 1 && lengths.getFirst() == 0) {
        lengths.removeFirst();
      }
      wanted = wanted.take(lengths.getFirst() - bytesInPart);
    }
    bytesInPart += wanted.size();
    target.write(target.size(), wanted);
    context.report(new TransferEvent.Progress(target.size()));
  }

  private void openFor(MacHeader header) throws IOException, UnexpectedBlockException {
    if (!header.isPlausible()) {
      throw new UnexpectedBlockException("the first block is not a MacBinary header");
    }
    lengths.addAll(List.of((long) Blocks.BYTES, header.dataLength(), header.resourceLength()));
    length = lengths.stream().mapToLong(Blocks::roundUp).sum();
    open(MacRoman.decode(header.name()).replaceAll("[/\\\\:]", "_") + ".bin", header.modified());
  }

  private IncomingFile open(String name, Optional<Instant> modified) throws IOException {
    file = inbox.open(new Offer(name, length, OptionalInt.empty(), modified));
    file.truncate(0);
    context.report(new TransferEvent.Started(file.name(), length, 0));
    return file;
  }

  boolean knowsLength() {
    return threePart;
  }

  /** Whether the current part is still shorter than the MacBinary header says. */
  boolean expectsBlocks() {
    return threePart && (file == null || bytesInPart < lengths.getFirst());
  }

  /** Takes an EOT, and says whether that was the last part. */
  boolean endPart() throws IOException, UnexpectedBlockException {
    if (expectsBlocks()) {
      throw new UnexpectedBlockException("a fork is shorter than its header says");
    }
    IncomingFile target = file != null ? file : open("", Optional.empty());
    if (threePart) {
      target.write(target.size(), Blocks.paddingAfter(lengths.removeFirst()));
      bytesInPart = 0;
    }
    return lengths.isEmpty();
  }

  boolean onlyEmptyPartsRemain() {
    return threePart && file != null && lengths.stream().allMatch(rest -> rest == 0);
  }

  TransferResult commit(TransferResult.Outcome outcome, String note) throws IOException {
    IncomingFile whole = requireNonNull(file);
    long size = whole.size();
    String detail = size == 0 ? "the sender sent no blocks" : note;
    return new TransferResult(whole.commit(), size, 0, size, outcome, detail);
  }

  /** What has arrived stays as a fragment, to be looked at; XMODEM cannot resume it. */
  TransferResult giveUp(TransferResult.Outcome outcome, String detail) {
    if (file == null) {
      return new TransferResult("", length, 0, 0, outcome, detail);
    }
    file.keep();
    return new TransferResult(file.name(), length, 0, file.size(), outcome, detail);
  }
}
