package org.hostbin.photo;

/** An upright picture in memory. */
final class Picture implements PixelRows {
  private final Dimensions size;
  private final int channels;
  final byte[] samples;

  Picture(Dimensions size, int channels) {
    this.size = size;
    this.channels = channels;
    samples = new byte[Math.toIntExact(size.pixels() * channels)];
  }

  @Override
  public Dimensions size() {
    return size;
  }

  @Override
  public int channels() {
    return channels;
  }

  @Override
  public void readRow(int y, byte[] into) {
    int length = size.width() * channels;
    System.arraycopy(samples, y * length, into, 0, length);
  }

  Picture withLongSide(int side) {
    return side >= size.longSide()
        ? this
        : Resampler.resample(this, size.withLongSide(side), Orientation.UPRIGHT);
  }

  /** The nearest value that a sample can have. */
  static byte toSample(float value) {
    return (byte) Math.max(0, Math.min(255, (int) (value + 0.5f)));
  }
}
