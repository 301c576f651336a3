package org.hostbin.protocol.model;

import java.io.ByteArrayOutputStream;
import org.hostbin.data.Bytes;

/** Writes the bytes of a number that lies inside the interval which the coded bits have left. */
final class ArithmeticEncoder implements BitCoder {
  private final Interval interval = new Interval();
  private final ByteArrayOutputStream packed = new ByteArrayOutputStream();

  @Override
  public int code(int probability, int bit) {
    interval.narrow(interval.split(probability), bit);
    while (interval.isFirstByteSettled()) {
      packed.write(interval.shiftOut());
    }
    return bit;
  }

  /** One more byte is enough, since the decoder reads zeros after the end. */
  Bytes finish() {
    packed.write(interval.firstByte() + 1);
    return Bytes.copyOf(packed.toByteArray());
  }
}
