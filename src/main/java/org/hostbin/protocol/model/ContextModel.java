package org.hostbin.protocol.model;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.jspecify.annotations.Nullable;

/**
 * Predicts a file byte by byte, and learns from each. Sender and receiver each have one, which stay
 * equal because they see the same bytes. Inside the coded data of a baseline JPEG the {@link
 * JpegPredictor} is asked, and everywhere else the {@link BytePredictor}. A {@link Primer} makes
 * it.
 */
public final class ContextModel {
  /** What one takes of the heap, with a margin for the way large arrays are laid out. */
  public static final int MEMORY_BYTES = 8 << 20;

  /** Learning is as slow as coding, so a model that starts in mid-file learns only this much. */
  private static final int MAX_LEARNED_BYTES = 128 << 10;

  /** It skims further back, to find the tables at the start of a photo. */
  private static final int MAX_READ_BYTES = 4 << 20;

  private final BytePredictor bytes;
  private final LineEnds lineEnds;
  private final JpegHeaders jpegHeaders = new JpegHeaders();
  private final JpegPredictor jpeg;
  private @Nullable JpegScan scan;

  ContextModel(LearnedTables tables, TableSizes sizes) {
    SlotTable slots = new SlotTable(tables, sizes.slotBits());
    bytes = new BytePredictor(tables, slots, sizes);
    lineEnds = new LineEnds(tables);
    jpeg = new JpegPredictor(slots);
  }

  /** Prepares a new model to code {@code file} from {@code position} on. */
  public void readUpTo(FileBytes file, long position) throws IOException {
    long firstLearned = Math.max(0, position - MAX_LEARNED_BYTES);
    file.scan(Math.max(0, position - MAX_READ_BYTES), firstLearned, this::skim);
    file.scan(firstLearned, position, this::learn);
  }

  /** Packs the next bytes of the file. A {@link ModelDecoder} unpacks them. */
  public Bytes encode(Bytes raw) {
    ArithmeticEncoder encoder = new ArithmeticEncoder();
    codeAll(encoder, raw);
    return encoder.finish();
  }

  void learn(Bytes raw) {
    codeAll(BitCoder.NONE, raw);
  }

  /** Follows the structure of the bytes without predicting them, which is far quicker. */
  void skim(Bytes raw) {
    for (int i = 0; i < raw.size(); i++) {
      for (int shift = 7; scan != null && shift >= 0; shift--) {
        scan.addBit((raw.at(i) >> shift) & 1);
      }
      endByte(raw.at(i));
    }
  }

  private void codeAll(BitCoder coder, Bytes raw) {
    for (int i = 0; i < raw.size(); i++) {
      code(coder, raw.at(i));
    }
  }

  /** Codes one byte and returns it. For a decoder, {@code value} does not matter. */
  int code(BitCoder coder, int value) {
    int coded;
    if (scan != null) {
      coded = jpeg.code(coder, scan, value);
    } else if (lineEnds.codeCompletesPair(coder, value)) {
      coded = LineEnds.LF;
    } else {
      coded = lineEnds.swap(bytes.code(coder, lineEnds.swap(value)));
    }
    endByte(coded);
    return coded;
  }

  private void endByte(int value) {
    JpegScan started = jpegHeaders.add(value);
    if (scan == null) {
      if (!lineEnds.completesPair(value)) {
        bytes.add(lineEnds.swap(value));
      }
      lineEnds.add(value);
      scan = started;
    } else if (!scan.endByte(value)) {
      scan = null;
    }
  }
}
