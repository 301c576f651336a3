package org.hostbin.protocol.compress;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.hostbin.data.Bytes;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.LZMAOutputStream;

/** Packs one segment with Deflate and LZMA, and keeps whichever comes out smallest. */
final class DictionaryCoder {
  /** The LZMA settings (lc, lp, pb) to try. They suit text, plain bytes and 32-bit words. */
  private static final List<List<Integer>> LZMA_TUNINGS =
      List.of(
          List.of(3, 0, 0), List.of(0, 0, 0), List.of(0, 2, 2), List.of(2, 2, 2), List.of(1, 1, 1));

  private static final int MAX_MATCH_BYTES = 273;

  private DictionaryCoder() {}

  /** Whether Deflate saves a tenth or more. */
  static boolean deflateShrinks(Bytes raw) throws IOException {
    return deflate(raw.toArray(), new byte[0]).packed().size() * 10L <= raw.size() * 9L;
  }

  /** {@code thorough} tries every tuning, and LZMA even on data that Deflate cannot shrink. */
  static Coding smallest(
      Bytes raw, byte[] history, Set<CompressionMethod> methods, boolean thorough)
      throws IOException {
    byte[] input = raw.toArray();
    Coding best = new Coding(CompressionMethod.STORED, 0, raw);
    if (methods.contains(CompressionMethod.DEFLATE)) {
      best = best.orSmaller(deflate(input, history));
    }
    if (methods.contains(CompressionMethod.LZMA)
        && (thorough || best.method() != CompressionMethod.STORED)) {
      for (List<Integer> tuning : LZMA_TUNINGS) {
        best = best.orSmaller(lzma(input, history, tuning));
        if (best.method() == CompressionMethod.STORED || !thorough) {
          break;
        }
      }
    }
    return best;
  }

  private static Coding deflate(byte[] input, byte[] history) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
    deflater.setDictionary(history);
    try (OutputStream out = new DeflaterOutputStream(packed, deflater)) {
      out.write(input);
    } finally {
      deflater.end();
    }
    return new Coding(CompressionMethod.DEFLATE, 0, Bytes.copyOf(packed.toByteArray()));
  }

  private static Coding lzma(byte[] input, byte[] history, List<Integer> tuning)
      throws IOException {
    LZMA2Options options = new LZMA2Options();
    options.setDictSize(SegmentHeader.dictionaryBytes(history, input.length));
    options.setPresetDict(history);
    options.setLcLp(tuning.get(0), tuning.get(1));
    options.setPb(tuning.get(2));
    options.setNiceLen(MAX_MATCH_BYTES);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    LZMAOutputStream out = new LZMAOutputStream(packed, options, false);
    try (out) {
      out.write(input);
    }
    return new Coding(CompressionMethod.LZMA, out.getProps(), Bytes.copyOf(packed.toByteArray()));
  }
}
