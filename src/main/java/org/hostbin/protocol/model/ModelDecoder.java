package org.hostbin.protocol.model;

import java.io.ByteArrayOutputStream;
import org.hostbin.data.Bytes;

/** Decodes what one call of {@link ContextModel#encode} gave, piece by piece as it arrives. */
public final class ModelDecoder {
  /** A byte of the file is at most nine decisions, and each reads at most four bytes. */
  private static final int MAX_PACKED_PER_BYTE = 36;

  private final ContextModel model;
  private final ArithmeticDecoder decoder = new ArithmeticDecoder();
  private int rawBytesLeft;
  private int packedBytesLeft;

  public ModelDecoder(ContextModel model, int rawBytes, int packedBytes) {
    this.model = model;
    rawBytesLeft = rawBytes;
    packedBytesLeft = packedBytes;
  }

  /**
   * Returns the bytes that are now certain. After {@code isLast} on a stream that was cut short,
   * the model is of no further use.
   */
  public Bytes decode(Bytes packed, boolean isLast) {
    decoder.add(packed);
    packedBytesLeft -= packed.size();
    boolean isWhole = packedBytesLeft == 0;
    ByteArrayOutputStream raw = new ByteArrayOutputStream();
    while (rawBytesLeft > 0 && (isLast || decoder.available() >= MAX_PACKED_PER_BYTE)) {
      int value = model.code(decoder, 0);
      if (!isWhole && decoder.available() < 0) {
        break;
      }
      raw.write(value);
      rawBytesLeft--;
    }
    return Bytes.copyOf(raw.toByteArray());
  }
}
