package org.hostbin.photo;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;

/**
 * Makes a JPEG for a screen from a photo's pixels, so that no byte of the file reaches a browser.
 */
public final class PhotoPreview {
  private static final long MAX_PIXELS = 1_000_000;

  /** High, so that the faults that show are those of the photo. */
  private static final int QUALITY = 92;

  private PhotoPreview() {}

  /** {@code memoryBytes} is as for {@link PhotoShrinker}. */
  public static Bytes of(OutgoingFile file, long memoryBytes) throws IOException {
    StoredPhoto photo =
        PhotoFiles.parse(file.name(), file)
            .orElseThrow(() -> PhotoException.refused("it is no photo"));
    return JpegEncoder.encode(PhotoDecoder.decode(photo, MAX_PIXELS, memoryBytes), QUALITY);
  }
}
