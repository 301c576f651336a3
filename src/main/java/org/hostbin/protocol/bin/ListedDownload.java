package org.hostbin.protocol.bin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Optional;
import org.hostbin.base.FileNames;
import org.hostbin.base.IoErrors;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** One file of a list, on the receiving side. Its fragment is open for as long as it is wanted. */
final class ListedDownload {
  final FileList.Entry entry;
  FileState state = FileState.WANTED;

  /** Its safe path; once it is complete, the one it is stored under. */
  String name;

  /** The lowest offset from which the sender has sent; the file's length until it has begun. */
  long offset;

  /** Why it is refused, or a remark on its success. */
  String detail = "";

  private @Nullable IncomingFile file;
  private @Nullable HeldBytes held;

  private ListedDownload(FileList.Entry entry) {
    this.entry = entry;
    name = FileNames.shorten(Text.printable(entry.path()), FileNames.MAX_PATH_BYTES);
    offset = entry.length();
  }

  /** The inbox must have considered the entry. A file that is here already is settled at once. */
  static ListedDownload open(FileList.Entry entry, Inbox inbox) {
    ListedDownload download = new ListedDownload(entry);
    try {
      download.file = inbox.open(entry.asOffer());
      download.name = download.file().name();
      download.lookForCopy();
    } catch (IOException refusal) {
      download.keep();
      download.state = FileState.REFUSED;
      download.detail = IoErrors.reason(refusal);
    }
    return download;
  }

  private void lookForCopy() throws IOException {
    Optional<FinishedCopy> copy = file().finishedCopy().filter(one -> entry.hasHash(one.sha256()));
    if (copy.isPresent()) {
      file().discard();
      state = FileState.WAS_THERE;
      name = copy.get().name();
      detail = HeldBytes.WAS_HERE;
    } else if (entry.length() == 0 && !entry.hasHash(PrefixHash.of(Bytes.EMPTY).sha256())) {
      throw new IOException("its hash is not that of an empty file");
    }
  }

  IncomingFile file() {
    return requireNonNull(file);
  }

  boolean isWanted() {
    return state == FileState.WANTED;
  }

  boolean isFull() {
    return file().size() >= entry.length();
  }

  /** Reads the stored bytes back, so that a resumed fragment is covered too. */
  boolean commitIfRight() throws IOException {
    if (!entry.hasHash(file().sha256(file().size()))) {
      return false;
    }
    name = file().commit();
    state = FileState.STORED;
    return true;
  }

  /** Looks again at what is here of it, for a new request to the sender. */
  HeldBytes listHeldBytes() throws IOException {
    file().truncate(entry.length() - 1);
    held = HeldBytes.withoutCopy(file(), entry.length());
    return held;
  }

  /** Makes the fragment hold what the run leaves out. False if that was not on offer. */
  boolean beginRun(RunLine run, ExtensionTag tag) throws IOException {
    HeldBytes offered = requireNonNull(held);
    OpeningLine opening = new OpeningLine(run.offset(), "", true, run.proof());
    if (!offered.allows(opening, tag)) {
      return false;
    }
    detail = offered.continuesEarlierVersion(opening, tag) ? HeldBytes.START_WAS_HERE : detail;
    offset = Math.min(offset, run.offset());
    offered.prepareFragment(opening, tag);
    return true;
  }

  long position() {
    return file == null ? 0 : state == FileState.WAS_THERE ? entry.length() : file.size();
  }

  long receivedBytes() {
    return Math.max(0, position() - offset);
  }

  void skip() {
    keep();
    state = FileState.SKIPPED;
  }

  void keep() {
    if (isWanted() && file != null) {
      file.keep();
    }
  }

  /** Only for a file that is no longer wanted. */
  TransferResult result() {
    return switch (state) {
      case STORED, WAS_THERE ->
          new TransferResult(
              name, entry.length(), offset, entry.length(), Outcome.VERIFIED, detail);
      case REFUSED -> new TransferResult(name, entry.length(), 0, 0, Outcome.REFUSED, detail);
      case SKIPPED, WANTED -> failure(Outcome.ABORTED, "the sender could not read it");
    };
  }

  TransferResult failure(Outcome outcome, String reason) {
    long position = position();
    return new TransferResult(
        name, entry.length(), Math.min(offset, position), position, outcome, reason);
  }
}
