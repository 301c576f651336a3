package org.hostbin.protocol.yapp;

import com.google.common.base.Ascii;
import java.util.stream.Stream;
import org.hostbin.protocol.support.FailureReasons;

/**
 * Why our receiver cancels a damaged stream. A YAPP cancel packet carries only text, so a hostbin
 * sender recognises these texts to know that a retry on a new link may succeed.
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

  /**
   * Whether a cancel's text shows damage or a timeout. Other programs' texts are recognised by the
   * word "checksum".
   */
  static boolean isRetryable(String reason) {
    return Ascii.toLowerCase(reason).contains("checksum")
        || reason.startsWith(FailureReasons.NOTHING_CAME)
        || Stream.of(values()).anyMatch(cause -> cause.text.equals(reason));
  }
}
