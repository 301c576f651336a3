package org.hostbin.protocol.compress;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.LZMAOutputStream;

/** Codes a file segment by segment, each in whichever way comes out smallest. */
public final class Compressor {
  /** The LZMA settings (lc, lp, pb) to try. They suit text, plain bytes and 32-bit words. */
  private static final List<List<Integer>> LZMA_TUNINGS =
      List.of(
          List.of(3, 0, 0), List.of(0, 0, 0), List.of(0, 2, 2), List.of(2, 2, 2), List.of(1, 1, 1));

  private static final int MAX_MATCH_BYTES = 273;

  /** A segment as it is transmitted, and the part of the file it stands for. */
  public record Segment(Bytes encoded, Bytes raw) {}

  private record Candidate(CompressionMethod method, int properties, Bytes packed) {}

  private final FileBytes file;
  private final Set<CompressionMethod> methods;
  private final boolean thorough;

  /** {@code thorough} tries LZMA even on data that Deflate cannot shrink; a slow link repays it. */
  public Compressor(FileBytes file, Set<CompressionMethod> methods, boolean thorough) {
    this.file = file;
    this.methods = Set.copyOf(methods);
    this.thorough = thorough;
  }

  /** The segment that starts at {@code position}, which must be inside the file. */
  public Segment segmentAt(long position) throws IOException {
    Bytes raw =
        file.read(position, (int) Math.min(SegmentHeader.MAX_RAW_BYTES, file.size() - position));
    byte[] input = raw.toArray();
    byte[] history = methods.isEmpty() ? new byte[0] : SegmentHeader.history(file, position);
    Candidate best = new Candidate(CompressionMethod.STORED, 0, raw);
    if (methods.contains(CompressionMethod.DEFLATE)) {
      best = smaller(best, deflate(input, history));
    }
    if (methods.contains(CompressionMethod.LZMA)
        && (thorough || best.method() != CompressionMethod.STORED)) {
      for (List<Integer> tuning : LZMA_TUNINGS) {
        best = smaller(best, lzma(input, history, tuning));
        if (best.method() == CompressionMethod.STORED || !thorough) {
          break;
        }
      }
    }
    SegmentHeader header =
        new SegmentHeader(best.method(), best.properties(), input.length, best.packed().size());
    return new Segment(header.encode().concat(best.packed()), raw);
  }

  private static Candidate smaller(Candidate best, Candidate other) {
    return other.packed().size() < best.packed().size() ? other : best;
  }

  private static Candidate deflate(byte[] input, byte[] history) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
    deflater.setDictionary(history);
    try (OutputStream out = new DeflaterOutputStream(packed, deflater)) {
      out.write(input);
    } finally {
      deflater.end();
    }
    return new Candidate(CompressionMethod.DEFLATE, 0, Bytes.copyOf(packed.toByteArray()));
  }

  private static Candidate lzma(byte[] input, byte[] history, List<Integer> tuning)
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
    return new Candidate(
        CompressionMethod.LZMA, out.getProps(), Bytes.copyOf(packed.toByteArray()));
  }
}
