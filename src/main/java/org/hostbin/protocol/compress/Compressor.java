package org.hostbin.protocol.compress;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.model.ContextModel;
import org.jspecify.annotations.Nullable;

/**
 * Codes a file segment by segment. The context model takes short segments, so that data flows at
 * once, for as long as it beats Deflate and LZMA. Where it does not, they take a long one.
 */
public final class Compressor {
  private static final int FIRST_MODEL_BYTES = SegmentHeader.MAX_MODEL_BYTES / 2;

  /**
   * LZMA does better on a long segment than on the short one that it is compared on. So unless the
   * file ends there, the model must win by this many bytes and this many percent.
   */
  private static final int MARGIN_BYTES = 100;

  private static final int MARGIN_PERCENT = 3;

  /** What LZMA shrinks to this fraction is on the air for less time than the model would take. */
  private static final int TOO_REPETITIVE = 64;

  /** A segment as it is transmitted, and the part of the file it stands for. */
  public record Segment(Bytes encoded, Bytes raw) {}

  private final FileBytes file;
  private final Set<CompressionMethod> methods;
  private final boolean thorough;
  private final ModelSupply models;

  /** Present only while it has coded every byte since its start, as the receiver's has. */
  private @Nullable ContextModel model;

  /** {@code thorough} spends more time on LZMA for a few bytes less; a slow link repays it. */
  public Compressor(
      FileBytes file, Set<CompressionMethod> methods, boolean thorough, ModelSupply models) {
    this.file = file;
    this.methods = Set.copyOf(methods);
    this.thorough = thorough;
    this.models = methods.contains(CompressionMethod.MODEL) ? models : ModelSupply.NONE;
  }

  /** Whether a whole file is of a kind that compresses, as far as its start shows. */
  public static boolean mayShrink(Bytes content) throws IOException {
    Bytes start = content.take(FIRST_MODEL_BYTES);
    return looksLikeText(start) || looksLikeJpeg(start) || DictionaryCoder.deflateShrinks(start);
  }

  /** The segment at {@code position}, which is inside the file and where the last one ended. */
  public Segment segmentAt(long position) throws IOException {
    byte[] history = methods.isEmpty() ? new byte[0] : SegmentHeader.history(file, position);
    if (models.isAvailable()) {
      Bytes raw = read(position, model == null ? FIRST_MODEL_BYTES : SegmentHeader.MAX_MODEL_BYTES);
      Optional<Coding> coding = shortCoding(position, raw, history);
      if (coding.isPresent()) {
        return segment(coding.get(), raw);
      }
    }
    model = null;
    Bytes raw = read(position, SegmentHeader.MAX_RAW_BYTES);
    return segment(DictionaryCoder.smallest(raw, history, methods, thorough), raw);
  }

  /** Empty if a long segment without the model is likely to do better. */
  private Optional<Coding> shortCoding(long position, Bytes raw, byte[] history)
      throws IOException {
    boolean isLast = position + raw.size() == file.size();
    Coding rival = DictionaryCoder.smallest(raw, history, methods, isLast || model == null);
    int rivalBytes = rival.packed().size();
    boolean isWorthTrying =
        rival.method() == CompressionMethod.STORED
            ? looksLikeText(raw) || looksLikeJpeg(raw)
            : isLast || rivalBytes > raw.size() / TOO_REPETITIVE;
    Optional<Coding> modelled = isWorthTrying ? codeWithModel(position, raw) : Optional.empty();
    if (isLast) {
      return Optional.of(modelled.map(rival::orSmaller).orElse(rival));
    }
    int limit = rivalBytes - rivalBytes * MARGIN_PERCENT / 100 - MARGIN_BYTES;
    return modelled.filter(coding -> coding.packed().size() <= limit);
  }

  private Optional<Coding> codeWithModel(long position, Bytes raw) throws IOException {
    if (model == null) {
      model = models.startAt(file, position).orElse(null);
    }
    return Optional.ofNullable(model)
        // Starting it may have shown that the computer is too slow.
        .filter(ready -> models.isAvailable())
        .map(ready -> models.timed(() -> ready.encode(raw)))
        .map(packed -> new Coding(CompressionMethod.MODEL, 0, packed));
  }

  /** Text that is too short for LZMA to shrink is where the primer gains most. */
  private static boolean looksLikeText(Bytes raw) {
    return raw.latin1().chars().filter(b -> b < 128).count() * 4 >= raw.size() * 3L;
  }

  /** In the coded data of a JPEG most FF bytes are followed by 00, and in random data few are. */
  private static boolean looksLikeJpeg(Bytes raw) {
    int all = 0;
    int stuffed = 0;
    for (int i = 1; i < raw.size(); i++) {
      if (raw.at(i - 1) == 0xFF) {
        all++;
        stuffed += raw.at(i) == 0 ? 1 : 0;
      }
    }
    return stuffed * 4 > all;
  }

  private Bytes read(long position, int maxBytes) throws IOException {
    return file.read(position, (int) Math.min(maxBytes, file.size() - position));
  }

  private static Segment segment(Coding coding, Bytes raw) {
    SegmentHeader header =
        new SegmentHeader(coding.method(), coding.properties(), raw.size(), coding.packed().size());
    return new Segment(header.encode().concat(coding.packed()), raw);
  }
}
