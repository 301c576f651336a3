package org.hostbin.protocol.bin;

import java.io.ByteArrayOutputStream;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.CorruptStreamException;

/**
 * The checks in a checked stream: after every 2048 bytes of segments, if more follow, comes the CRC
 * of all so far. With them a receiver notices damage at once, and knows how much of the file is
 * sound. An instance either writes or reads one stream.
 */
final class StreamChecks {
  private static final int BLOCK_BYTES = 2048;
  private static final int CHECK_BYTES = 2;

  private int crc = Crc16.CCITT_FALSE.initial();

  /** How far into the current block and its check the stream is. */
  private int position;

  /** Returns the bytes with the checks put in. */
  Bytes write(Bytes segments) {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    for (Bytes rest = segments; !rest.isEmpty(); ) {
      if (position == BLOCK_BYTES) {
        stream.writeBytes(check().toArray());
        position = 0;
      }
      Bytes data = takeData(rest);
      stream.writeBytes(data.toArray());
      rest = rest.drop(data.size());
    }
    return Bytes.copyOf(stream.toByteArray());
  }

  boolean isAtCheck() {
    return position >= BLOCK_BYTES;
  }

  /** Takes the bytes up to the next check from the start of {@code stream}. */
  Bytes takeData(Bytes stream) {
    Bytes data = stream.take(BLOCK_BYTES - position);
    crc = Crc16.CCITT_FALSE.update(crc, data);
    position += data.size();
    return data;
  }

  /** Takes one byte of a check. Returns whether the check is now complete, and so has passed. */
  boolean takeCheckByte(int value) throws CorruptStreamException {
    if (value != check().at(position - BLOCK_BYTES)) {
      throw new CorruptStreamException();
    }
    position = (position + 1) % (BLOCK_BYTES + CHECK_BYTES);
    return position == 0;
  }

  private Bytes check() {
    return Bytes.of(crc >> 8, crc);
  }
}
