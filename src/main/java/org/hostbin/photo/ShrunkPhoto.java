package org.hostbin.photo;

import java.util.OptionalInt;
import org.hostbin.transfer.OutgoingFile;

/**
 * The JPEG to send, and how it differs from the original.
 *
 * @param quality on libjpeg's scale; empty if only the metadata was taken out
 * @param wasTurned whether the original's EXIF tag had it turned or mirrored
 * @param originalSize when upright
 */
public record ShrunkPhoto(
    OutgoingFile file,
    Dimensions size,
    OptionalInt quality,
    boolean wasTurned,
    String originalName,
    Dimensions originalSize,
    long originalBytes) {

  /** What was done, for the operator. */
  public String inWords() {
    return "%s (%s, %s bytes) goes as %s (%s, %s bytes): %s%s, no location or other metadata.%s"
        .formatted(
            originalName,
            originalSize,
            originalBytes,
            file.name(),
            size,
            file.size(),
            quality.isPresent() ? "quality " + quality.getAsInt() : "the same pixels",
            wasTurned ? ", turned upright" : "",
            file.size() > originalBytes ? " The original is smaller than a good JPEG of it." : "");
  }
}
