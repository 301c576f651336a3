package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** One file of a list, on the sending side. */
final class ListedUpload {
  final OutgoingFile file;
  final FileList.Entry entry;

  /** What the receiver has last said of it. */
  FileState state = FileState.WANTED;

  /** The receiver's note on that state; see {@link StatesLine.Note}. */
  String note = "";

  /** Why it cannot be sent after all. */
  Optional<String> error = Optional.empty();

  /** The lowest offset from which we have sent; the file's length until we have begun. */
  long offset;

  /** How far into the file the frames reach that have been built. */
  long framedPosition;

  long acknowledgedPosition;

  ListedUpload(OutgoingFile file) throws IOException {
    this.file = file;
    entry = FileList.Entry.of(file);
    offset = entry.length();
  }

  /**
   * The receiver cannot have both open at once. Only the letters and digits of the paths count,
   * since it may change the rest to make them safe.
   */
  boolean sharesFragmentWith(ListedUpload other) {
    return entry.length() == other.entry.length()
        && entry.crc() == other.entry.crc()
        && lettersOfPath().equals(other.lettersOfPath());
  }

  private String lettersOfPath() {
    return entry.path().replaceAll("[^\\p{L}\\p{N}/]", "");
  }

  boolean hasBegun() {
    return offset < entry.length();
  }

  /** A run is about to send it from {@code start} on. */
  void beginAt(long start) {
    offset = Math.min(offset, start);
    framedPosition = start;
    acknowledgedPosition = start;
  }

  long sentBytes() {
    return Math.max(0, framedPosition - offset);
  }

  /** The starts of a wanted file that the receiver holds. */
  List<ExtensionTag.Held> held() {
    return ExtensionTag.parseHeld(note);
  }

  /** Only for a file that is no longer wanted. */
  TransferResult result() {
    long length = entry.length();
    String stored = note.isEmpty() ? "" : " as " + note;
    return switch (state) {
      case STORED ->
          new TransferResult(
              entry.path(),
              length,
              offset,
              length,
              Outcome.VERIFIED,
              stored.isEmpty() ? "" : "it is stored" + stored);
      case WAS_THERE ->
          new TransferResult(
              entry.path(),
              length,
              length,
              length,
              Outcome.VERIFIED,
              ReceiverVerdict.WAS_THERE + stored);
      case REFUSED -> failure(Outcome.REFUSED, ReceiverVerdict.describeStop(true, note));
      case SKIPPED, WANTED ->
          // Like a file that cannot be opened, it has no length and does not stop the others.
          new TransferResult(
              entry.path(),
              Offer.UNKNOWN_LENGTH,
              0,
              0,
              Outcome.FILE_ERROR,
              error.orElse("the receiver passed it over"));
    };
  }

  TransferResult failure(Outcome outcome, String reason) {
    return new TransferResult(
        entry.path(),
        entry.length(),
        hasBegun() ? offset : 0,
        acknowledgedPosition,
        outcome,
        reason);
  }
}
