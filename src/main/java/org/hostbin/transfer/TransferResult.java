package org.hostbin.transfer;

/**
 * How one attempt at one file ended.
 *
 * @param name for a received file that is complete, the name it was stored under
 * @param offset where this attempt began
 * @param position how far the receiver has the file
 * @param detail the cause of a failure, or a remark on a success; may be empty
 */
public record TransferResult(
    String name, long length, long offset, long position, Outcome outcome, String detail) {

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

    public boolean isComplete() {
      return this == VERIFIED || this == UNVERIFIED;
    }
  }
}
