package org.hostbin.protocol.bin;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.compress.CompressionMethod;
import org.hostbin.protocol.compress.Compressor;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.protocol.support.SourceHash;
import org.hostbin.transfer.TransferContext;
import org.jspecify.annotations.Nullable;

/**
 * Makes the frames of a batch: its lists of files, and after each the files that the receiver
 * wants. Those go in runs, each of which joins one or more files into one checked stream.
 */
final class BatchFramer {
  private static final Bytes END = ChatEscapes.line(ChatEscapes.END_LINE);

  private final BinProtocol options;
  private final TransferContext context;

  /** Built and not yet in a frame. It never ends inside a line, so chat may be added to it. */
  private Bytes pending = Bytes.EMPTY;

  private @Nullable ExtendedFramer stream;
  private List<ListedUpload> list = List.of();
  private List<ListedUpload> run = List.of();
  private final Deque<ListedUpload> waiting = new ArrayDeque<>();
  private ExtensionTag tag;
  private boolean owesEnd;
  private boolean isFirstLine = true;

  BatchFramer(ExtensionTag tag, BinProtocol options, TransferContext context) {
    this.tag = tag;
    this.options = options;
    this.context = context;
  }

  /** The receiver's latest. */
  ExtensionTag tag() {
    return tag;
  }

  /** Drops what has not been built, and goes on with a list. Returns the line before the list. */
  Bytes beginList(FileList files, ExtensionTag answered) throws IOException {
    dropRest();
    tag = answered;
    Bytes content = files.encode();
    Bytes line = ListLine.of(content).format(tag);
    Set<CompressionMethod> methods =
        options.compress() && tag.methods().contains(CompressionMethod.DEFLATE)
            ? Set.of(CompressionMethod.DEFLATE)
            : Set.of();
    FileBytes bytes = FileViews.of(content);
    // A receiver that has only answered a header does not look for lines that start with SP\- yet.
    pending = pending.concat(isFirstLine ? line.concat(BinSyntax.CR) : ChatEscapes.line(line));
    isFirstLine = false;
    stream = framerOf(bytes, 0, END, new SourceHash(bytes), methods);
    return line;
  }

  /** Drops what has not been built, and goes on with those of {@code files} that are wanted. */
  void beginRuns(List<ListedUpload> files, ExtensionTag answered) {
    dropRest();
    tag = answered;
    list = files;
    files.stream()
        .filter(one -> one.state == FileState.WANTED && one.entry.length() > 0)
        .forEach(waiting::add);
    owesEnd = !waiting.isEmpty();
  }

  private void dropRest() {
    stream = null;
    run = List.of();
    waiting.clear();
    owesEnd = false;
  }

  /** All that must still go to leave the receiver at the start of a line. */
  Bytes finish() {
    Bytes last = owesEnd ? pending.concat(END) : pending;
    dropRest();
    pending = Bytes.EMPTY;
    return last;
  }

  Bytes abort() {
    owesEnd = false;
    return finish().concat(ChatEscapes.line(ChatEscapes.ABORT_LINE));
  }

  void addChat(Bytes line) {
    pending = pending.concat(ChatEscapes.chat(line));
  }

  boolean isAtEnd() {
    return pending.isEmpty() && stream == null && !owesEnd;
  }

  Bytes next(int maxBytes) {
    while (pending.size() < maxBytes && (stream != null || owesEnd)) {
      try {
        if (stream != null) {
          continueStream(stream, maxBytes - pending.size());
        } else if (!waiting.isEmpty()) {
          beginRun();
        } else {
          pending = pending.concat(END);
          owesEnd = false;
        }
      } catch (IOException failure) {
        skip(run.get(0), FailureReasons.unreadable(failure));
      }
    }
    Bytes frame = pending.take(maxBytes);
    pending = pending.drop(frame.size());
    return frame;
  }

  private void continueStream(ExtendedFramer current, int maxBytes) throws IOException {
    Bytes more = current.next(maxBytes);
    if (current.isAtEnd() && !current.sentTheOfferedFile()) {
      skip(run.get(0), FailureReasons.FILE_CHANGED);
      return;
    }
    pending = pending.concat(more);
    stream = current.isAtEnd() ? null : current;
    long position = current.position();
    for (ListedUpload upload : run) {
      upload.framedPosition = Math.min(position, upload.entry.length());
      position -= upload.framedPosition;
    }
  }

  private void skip(ListedUpload upload, String reason) {
    upload.error = Optional.of(reason);
    stream = null;
    pending = pending.concat(ChatEscapes.line(RunLine.skipping(list.indexOf(upload)).format(tag)));
  }

  private void beginRun() throws IOException {
    ListedUpload first = waiting.remove();
    run = List.of(first);
    SourceHash hash = new SourceHash(first.file);
    if (first.error.isPresent() || !first.entry.hasHash(hash.sha256())) {
      skip(first, first.error.orElse(FailureReasons.FILE_CHANGED));
      return;
    }
    Optional<PrefixHash> held = tag.withHeld(first.held()).agreedPrefix(first.file);
    long offset = held.map(PrefixHash::length).orElse(0L);
    FileBytes content = first.file;
    Optional<Bytes> small =
        offset == 0 ? joinable(first, RunLine.MAX_JOINED_BYTES) : Optional.empty();
    if (small.isPresent()) {
      content = joinFollowing(first, small.get());
      hash = new SourceHash(content);
    }
    hash.beginAt(offset);
    run.forEach(upload -> upload.beginAt(offset));
    String proof = held.map(prefix -> prefix.proof(tag)).orElse("");
    RunLine line = new RunLine(list.indexOf(first), run.size(), offset, proof);
    pending = pending.concat(ChatEscapes.line(line.format(tag)));
    stream =
        framerOf(content, offset, Bytes.EMPTY, hash, options.compress() ? tag.methods() : Set.of());
  }

  /** In one run, each file is compressed with all that was learned from those before it. */
  private FileBytes joinFollowing(ListedUpload first, Bytes content) {
    run = Lists.newArrayList(first);
    List<FileBytes> parts = new ArrayList<>(List.of(FileViews.of(content)));
    int room = RunLine.MAX_JOINED_BYTES - content.size();
    while (!waiting.isEmpty() && waiting.element().held().isEmpty()) {
      Optional<Bytes> next = joinable(waiting.element(), room);
      if (next.isEmpty()) {
        break;
      }
      run.add(waiting.remove());
      parts.add(FileViews.of(next.get()));
      room -= next.get().size();
    }
    return FileViews.join(parts);
  }

  /** A file that does not compress goes alone, or the model would be given up for the whole run. */
  private static Optional<Bytes> joinable(ListedUpload upload, long room) {
    try {
      if (upload.entry.length() > room || upload.error.isPresent()) {
        return Optional.empty();
      }
      Bytes content = upload.file.read(0, (int) upload.entry.length());
      boolean isAsListed = upload.entry.hasHash(PrefixHash.of(content).sha256());
      return isAsListed && Compressor.mayShrink(content) ? Optional.of(content) : Optional.empty();
    } catch (IOException reportedInItsTurn) {
      return Optional.empty();
    }
  }

  private ExtendedFramer framerOf(
      FileBytes content,
      long offset,
      Bytes ending,
      SourceHash hash,
      Set<CompressionMethod> methods) {
    Compressor compressor =
        new Compressor(content, methods, context.isPacketRadio(), ModelSupply.of(context));
    ExtendedFramer.Form form = new ExtendedFramer.Form(Bytes.EMPTY, true, ending);
    return new ExtendedFramer(content, offset, form, compressor, hash);
  }
}
