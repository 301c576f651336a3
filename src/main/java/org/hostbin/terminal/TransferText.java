package org.hostbin.terminal;

import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Progress;

/** Formats file offers and progress for the terminal. */
final class TransferText {
  private TransferText() {}

  static String of(FileOffer offer) {
    String held = offer.heldBytes() > 0 ? ", " + offer.heldBytes() + " here already" : "";
    return offer.name() + " (" + offer.length() + " bytes" + held + ")";
  }

  static String ofStart(Progress start) {
    return (start.sending() ? "Sending " : "Receiving ")
        + start.name()
        + (start.length() < 0 ? "" : " (" + start.length() + " bytes)")
        + (start.offset() > 0 ? ", resuming at byte " + start.offset() + "." : ".");
  }

  static String ofProgress(Progress progress) {
    String left =
        progress
            .timeLeft()
            .map(time -> " %s:%02d left".formatted(time.toMinutes(), time.toSecondsPart()))
            .orElse("");
    String extent =
        progress.length() < 0 ? progress.position() + " bytes" : progress.percent() + "%";
    return extent + " " + progress.bytesPerSecond() + " B/s" + left;
  }

  static String count(int count, String thing) {
    return count + " " + thing + (count == 1 ? "" : "s");
  }
}
