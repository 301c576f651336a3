package org.hostbin.transfer;

import org.hostbin.data.Bytes;

/**
 * What a transfer reports. For each file that is {@code Started}, any number of {@code Progress},
 * and {@code Finished}; a file that never flows has only the last. Names and text from the peer are
 * untrusted. Later releases may add events, so give a switch over them a default.
 */
public sealed interface TransferEvent {
  /** Bytes from the peer that are not part of a file; not necessarily whole lines. */
  record Said(Bytes text) implements TransferEvent {}

  /** A line that the peer's operator typed during the file. */
  record Chat(Bytes line) implements TransferEvent {}

  /** Something the operator should know. */
  record Notice(String message) implements TransferEvent {}

  /** A sender has begun to talk and its offer will follow, so no command may be sent now. */
  record Approaching() implements TransferEvent {}

  /** The rest of an unwanted file may still arrive, and must not be read as text or commands. */
  record Unsettled() implements TransferEvent {}

  /** Data is about to flow, beginning at {@code offset}. */
  record Started(String name, long length, long offset) implements TransferEvent {}

  /** The receiver has the file up to {@code position}. */
  record Progress(long position) implements TransferEvent {}

  /** The receiver has complained of the file before this one, which had ended as unverified. */
  record LateComplaint(String words) implements TransferEvent {}

  /** The file is done with, for better or worse. */
  record Finished(TransferResult result) implements TransferEvent {}
}
