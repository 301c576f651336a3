package org.hostbin.fuzz;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.photo.Orientation;
import org.hostbin.photo.PhotoException;
import org.hostbin.photo.PhotoFiles;
import org.hostbin.photo.PhotoShrinker;
import org.hostbin.photo.StoredPhoto;
import org.hostbin.settings.SizeOrTime;
import org.hostbin.testing.Content;
import org.hostbin.testing.Pictures;
import org.hostbin.transfer.OutgoingFile;

/** What {@code --shrink} reads: its value, a photo, and the EXIF data in that. */
final class PhotoTargets {
  private static final int LIMIT = 700;

  /** A header may claim a picture whose decoding takes longer than the fuzzer waits. */
  private static final int MAX_DECODED_SIDE = 500;

  private PhotoTargets() {}

  static List<Target> all() {
    return List.of(
        new Target(
            "exif",
            Orientation::ofExif,
            () -> List.of(Pictures.exif(6, BIG_ENDIAN), Pictures.exif(3, LITTLE_ENDIAN))),
        new Target("photo", PhotoTargets::shrink, PhotoTargets::photoSeeds),
        new Target(
            "size-or-time",
            PhotoTargets::limit,
            () -> Stream.of("20k", "1.5 MB", "3min", "90s").map(Bytes::ofLatin1).toList()));
  }

  private static void shrink(Bytes input) throws IOException {
    OutgoingFile file = Content.file("photo", input);
    try {
      Optional<StoredPhoto> stored = PhotoFiles.parse(file.name(), file);
      if (stored.isPresent()
          && Math.max(stored.get().size().width(), stored.get().size().height())
              <= MAX_DECODED_SIDE) {
        OutgoingFile shrunk = PhotoShrinker.shrink(file, LIMIT).orElseThrow().file();
        assertThat(shrunk.size()).isLessThanOrEqualTo(LIMIT);
        assertThat(PhotoFiles.parse("", shrunk).orElseThrow().orientation())
            .isEqualTo(Orientation.UPRIGHT);
      }
    } catch (PhotoException refused) {
      assertThat(refused).message().isNotEmpty();
    }
  }

  private static List<Bytes> photoSeeds() throws IOException {
    BufferedImage image = Pictures.scene(12, 9);
    return List.of(
        Pictures.jpeg(image),
        Pictures.withExif(Pictures.inPasses("jpeg", image), 6, LITTLE_ENDIAN),
        Pictures.rawJpeg(1, 2, 3, 4),
        Pictures.withChunk(Pictures.png(image), "eXIf", Pictures.exif(8, BIG_ENDIAN)));
  }

  private static void limit(Bytes input) {
    try {
      assertThat(SizeOrTime.parse(input.latin1()).bytes(Duration::toMillis)).isPositive();
    } catch (IllegalArgumentException refused) {
      assertThat(refused).message().startsWith("'");
    }
  }
}
