package org.hostbin.protocol.yapp;

import com.google.common.base.Ascii;
import java.util.stream.Stream;
import org.hostbin.protocol.support.FailureReasons;

/**
 * Why our receiver cancels a damaged stream. A cancel carries only words, and by these a sender
 * knows that another link may do better.
 */
enum CancelReason {
  WRONG_SUM("a block had the wrong checksum"),
  TOO_LONG("more came than was announced"),
  TOO_SHORT("it ended before its announced size"),
  OTHER_FILE("other bytes came in place of the fragment's end"),
  NO_BLOCK("something else came in place of a block"),
  NO_HEADER("data came in place of a header");

  final String text;

  CancelReason(String text) {
    this.text = text;
  }

  /** Other programs speak of a checksum too. */
  static boolean isRetryable(String reason) {
    return Ascii.toLowerCase(reason).contains("checksum")
        || reason.startsWith(FailureReasons.NOTHING_CAME)
        || Stream.of(values()).anyMatch(cause -> cause.text.equals(reason));
  }
}
