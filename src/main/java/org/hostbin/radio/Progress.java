package org.hostbin.radio;

import java.time.Duration;
import java.util.Optional;

/**
 * How far one attempt at a file has come.
 *
 * @param name the file's name
 * @param sending whether we are the sender
 * @param length its size, or -1 if the protocol does not tell
 * @param offset where this attempt began
 * @param position how much the receiver has
 * @param elapsed the time since this attempt began
 */
public record Progress(
    String name, boolean sending, long length, long offset, long position, Duration elapsed) {

  /** From 0 to 100; 0 while the length is unknown. */
  public int percent() {
    return length <= 0 ? 0 : (int) Math.min(100, 100.0 * position / length);
  }

  /** Counts only this attempt's bytes; what was resumed took no time now. */
  public long bytesPerSecond() {
    return elapsed.toMillis() == 0 ? 0 : Math.round((position - offset) * 1e3 / elapsed.toMillis());
  }

  /** Empty until there is a rate and a length to tell it from. */
  public Optional<Duration> timeLeft() {
    return position <= offset || length < position
        ? Optional.empty()
        : Optional.of(
            Duration.ofMillis(
                (long) ((double) elapsed.toMillis() * (length - position) / (position - offset))));
  }
}
