package org.hostbin.transfer;

import com.google.common.base.Ascii;

/**
 * How one attempt at one file ended.
 *
 * @param name for a received file that is complete, the name it was stored under; for a file in a
 *     folder, its path with {@code /} between the parts
 * @param length its size in bytes, or -1 if that is not known
 * @param offset where this attempt began
 * @param position how far the receiver has the file
 * @param outcome what a program should go by
 * @param detail the cause of a failure, or a remark on a success. It may be empty or hold the
 *     peer's words, and its wording may change
 */
public record TransferResult(
    String name, long length, long offset, long position, Outcome outcome, String detail) {

  /** One sentence for the operator, whose wording may change. It may hold the peer's words. */
  public String inWords(boolean sending) {
    if (!outcome.isComplete()) {
      String extent = " at byte " + position + (length < 0 ? "" : " of " + length);
      return "%s stopped%s: %s."
          .formatted(
              name.isEmpty() ? "A file without a name" : name,
              position > 0 ? extent : "",
              detail.isEmpty() ? Ascii.toLowerCase(outcome.name()) : detail);
    }
    String check = sending ? "; the receiver confirmed the checksum" : "; checksum correct";
    return "%s %s: %s bytes%s%s%s."
        .formatted(
            sending ? "Sent" : "Received",
            name,
            length,
            offset > 0 && offset < length ? ", resumed at byte " + offset : "",
            outcome == Outcome.VERIFIED ? check : "",
            detail.isEmpty() ? "" : "; " + detail);
  }

  /** The ways an attempt can end. */
  public enum Outcome {
    /** All of it arrived, and the receiver's checksum agrees. */
    VERIFIED,
    /** All of it arrived, but there was no checksum to compare. */
    UNVERIFIED,
    /** The offer was turned down, by either side. */
    REFUSED,
    /** The offer got no answer. */
    UNANSWERED,
    /** The peer stopped it. */
    ABORTED,
    /** Our operator stopped it. */
    CANCELLED,
    /** The checksums differ. */
    DAMAGED,
    /** The link failed or fell silent; another attempt can resume. */
    BROKEN,
    /** The file could not be read or written here. */
    FILE_ERROR;

    /** Whether all of the file arrived. */
    public boolean isComplete() {
      return this == VERIFIED || this == UNVERIFIED;
    }
  }
}
