package org.hostbin.photo;

/** A picture's width and height in pixels. */
public record Dimensions(int width, int height) {
  /** Admits the 108 megapixels of some phones. */
  public static final long MAX_PIXELS = 120_000_000;

  /** The most that JPEG decoders take. It also bounds the memory for one row of a PNG. */
  private static final int MAX_SIDE = 65_500;

  /** Checks what a file's header claims, before any memory is spent on it. */
  static Dimensions checked(long width, long height) throws PhotoException {
    if (width == 0 || height == 0) {
      throw PhotoException.damaged("it has no width or no height");
    } else if (width > MAX_SIDE || height > MAX_SIDE || width * height > MAX_PIXELS) {
      throw PhotoException.refused(
          "it has %sx%s pixels, and the limit is %s megapixels and %s on a side"
              .formatted(width, height, MAX_PIXELS / 1_000_000, MAX_SIDE));
    }
    return new Dimensions((int) width, (int) height);
  }

  long pixels() {
    return (long) width * height;
  }

  int longSide() {
    return Math.max(width, height);
  }

  /** The same shape at another size. */
  Dimensions withLongSide(int side) {
    double scale = (double) side / longSide();
    return new Dimensions(
        (int) Math.max(1, Math.round(width * scale)),
        (int) Math.max(1, Math.round(height * scale)));
  }

  /** The same shape with about {@code limit} pixels, unless it has fewer already. */
  Dimensions withAtMost(long limit) {
    return pixels() <= limit
        ? this
        : withLongSide((int) Math.max(1, longSide() * Math.sqrt((double) limit / pixels())));
  }

  @Override
  public String toString() {
    return width + "x" + height;
  }
}
