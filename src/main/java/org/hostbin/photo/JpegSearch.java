package org.hostbin.photo;

import java.io.IOException;
import java.util.Optional;
import org.hostbin.data.Bytes;

/** Finds the size and quality at which a picture makes the best use of a number of bytes. */
final class JpegSearch {
  /** Below this, the blocks of a larger picture look worse than the blur of a smaller one. */
  private static final int SCALED_QUALITY = 45;

  /**
   * Scaling down by a few percent blurs more than it saves, so quality gives way a little first.
   */
  private static final int MIN_UNSCALED_QUALITY = 35;

  /** Above this, files grow fast and nobody sees a gain. */
  static final int MAX_QUALITY = 95;

  /** Less than this shows nothing that is worth a call. */
  static final int MIN_LONG_SIDE = 32;

  /** One way of writing the picture. */
  record Candidate(Bytes jpeg, Dimensions size, int quality) {}

  private JpegSearch() {}

  /** The largest picture that fits at a fair quality. What is left over goes to its quality. */
  static Optional<Candidate> best(Picture picture, long maxBytes) throws IOException {
    Optional<Candidate> whole = bestQuality(picture, maxBytes, MIN_UNSCALED_QUALITY, MAX_QUALITY);
    if (whole.isPresent()) {
      return whole;
    }
    int fits = MIN_LONG_SIDE;
    int tooLarge = picture.size().longSide();
    while (tooLarge - fits > Math.max(1, fits / 100)) {
      int side = Math.max(fits + 1, (int) Math.sqrt((double) fits * tooLarge));
      if (encode(picture.withLongSide(side), SCALED_QUALITY).jpeg().size() <= maxBytes) {
        fits = side;
      } else {
        tooLarge = side;
      }
    }
    Picture scaled = picture.withLongSide(fits);
    Optional<Candidate> fair = bestQuality(scaled, maxBytes, SCALED_QUALITY, MAX_QUALITY);
    return fair.isPresent()
        ? fair
        : bestQuality(scaled, maxBytes, MIN_UNSCALED_QUALITY, SCALED_QUALITY);
  }

  /** The fewest bytes for which {@link #best} has an answer. */
  static int smallestBytes(Picture picture) throws IOException {
    return encode(picture.withLongSide(MIN_LONG_SIDE), MIN_UNSCALED_QUALITY).jpeg().size();
  }

  /** The picture at its size, and at the highest quality in the range that fits. */
  static Optional<Candidate> bestQuality(Picture picture, long maxBytes, int lowest, int highest)
      throws IOException {
    Candidate best = encode(picture, lowest);
    if (best.jpeg().size() > maxBytes) {
      return Optional.empty();
    }
    int tooHigh = highest + 1;
    while (tooHigh - best.quality() > 1) {
      Candidate next = encode(picture, (best.quality() + tooHigh) / 2);
      if (next.jpeg().size() <= maxBytes) {
        best = next;
      } else {
        tooHigh = next.quality();
      }
    }
    return Optional.of(best);
  }

  private static Candidate encode(Picture picture, int quality) throws IOException {
    return new Candidate(JpegEncoder.encode(picture, quality), picture.size(), quality);
  }
}
