package org.hostbin.photo;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.data.Bytes;
import org.hostbin.photo.JpegSearch.Candidate;
import org.hostbin.transfer.OutgoingFile;

/**
 * Makes the best baseline JPEG of a photo that fits a number of bytes. The result depends only on
 * the photo, that number and the Java installation, so a later run can resume its transfer.
 */
public final class PhotoShrinker {
  /** The result is held in memory. This much takes most of a day on the air. */
  private static final long MAX_BYTES = 8 << 20;

  /** A 4K screen. With the decoded photo beside it, this still fits a heap of 128 MB. */
  private static final long MAX_RESULT_PIXELS = 8_400_000;

  /** Even a nearly empty picture needs more bytes, so a larger one is not worth trying. */
  private static final long MAX_PIXELS_PER_BYTE = 100;

  /** Small limits all start from the same picture, so the smallest size named is always right. */
  private static final long MIN_WORKING_PIXELS = 500_000;

  /** A drawing is compact as PNG. Below this quality its JPEG would be as small, but smeared. */
  private static final int MIN_DRAWING_QUALITY = 50;

  /** For a photo that fits, but has to grow. */
  private static final int GROWN_QUALITY = 80;

  private final OutgoingFile original;
  private final StoredPhoto photo;
  private final long maxBytes;
  private final long memoryBytes;

  private PhotoShrinker(OutgoingFile original, StoredPhoto photo, long maxBytes, long memoryBytes) {
    this.memoryBytes = memoryBytes;
    this.original = original;
    this.photo = photo;
    this.maxBytes = Math.min(maxBytes, MAX_BYTES);
  }

  /**
   * Returns nothing for a file that is no picture.
   *
   * @throws PhotoException if it is a picture, and cannot be shrunk
   */
  public static Optional<ShrunkPhoto> shrink(OutgoingFile file, long maxBytes) throws IOException {
    return shrink(file, maxBytes, Long.MAX_VALUE);
  }

  /**
   * The same for a program that has other work to do. It holds up to twice {@code memoryBytes} of
   * pixels, and the result may have fewer for that.
   */
  public static Optional<ShrunkPhoto> shrink(OutgoingFile file, long maxBytes, long memoryBytes)
      throws IOException {
    Optional<StoredPhoto> photo = PhotoFiles.parse(file.name(), file);
    if (photo.isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(new PhotoShrinker(file, photo.get(), maxBytes, memoryBytes).shrink());
    } catch (LinkageError missing) {
      // This class names no type of java.desktop, so that it loads without that module.
      throw PhotoException.refused(
          "this Java lacks the module java.desktop or its native libraries (%s). Install a full one"
              .formatted(missing.getMessage()));
    } catch (OutOfMemoryError full) {
      // A few large arrays have failed or are now free, so the program can go on.
      throw PhotoException.refused("Java has too little memory. Give it -Xmx128m or more");
    }
  }

  private ShrunkPhoto shrink() throws IOException {
    Optional<Bytes> stripped = StrippedJpeg.of(photo, Math.min(maxBytes, original.size()));
    if (stripped.isPresent()) {
      PhotoDecoder.check(photo);
      return result(stripped.get(), photo.size(), OptionalInt.empty());
    }
    long pixels = Math.max(MIN_WORKING_PIXELS, maxBytes * MAX_PIXELS_PER_BYTE);
    // Three bytes a pixel, for the picture and for a scaled copy of it.
    long mostPixels = Math.min(MAX_RESULT_PIXELS, memoryBytes / 6);
    Picture picture = PhotoDecoder.decode(photo, Math.min(pixels, mostPixels), memoryBytes);
    Optional<Candidate> best = original.size() <= maxBytes ? unscaled(picture) : Optional.empty();
    if (best.isEmpty()) {
      best = JpegSearch.best(picture, maxBytes);
    }
    if (best.isEmpty()) {
      throw PhotoException.refused(
          "%s bytes are too few. The smallest JPEG of it has %s bytes"
              .formatted(maxBytes, JpegSearch.smallestBytes(picture)));
    }
    return result(best.get().jpeg(), best.get().size(), OptionalInt.of(best.get().quality()));
  }

  /** A photo that fits already keeps its pixels, and more bytes than it has would add nothing. */
  private Optional<Candidate> unscaled(Picture picture) throws IOException {
    int lowest = photo.coding() == StoredPhoto.Coding.PNG ? MIN_DRAWING_QUALITY : 1;
    Optional<Candidate> noLarger =
        JpegSearch.bestQuality(picture, original.size(), lowest, JpegSearch.MAX_QUALITY);
    return noLarger.isPresent()
        ? noLarger
        : JpegSearch.bestQuality(picture, maxBytes, MIN_DRAWING_QUALITY, GROWN_QUALITY);
  }

  /** The original's date is kept, since a receiver may know a fragment by it. */
  private ShrunkPhoto result(Bytes jpeg, Dimensions size, OptionalInt quality) {
    return new ShrunkPhoto(
        OutgoingFile.of(PhotoFiles.jpegName(original.name()), original.modified(), jpeg),
        size,
        quality,
        photo.orientation() != Orientation.UPRIGHT,
        original.name(),
        photo.uprightSize(),
        original.size());
  }
}
