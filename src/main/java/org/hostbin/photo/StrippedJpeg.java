package org.hostbin.photo;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;

/** A JPEG with its metadata taken out and its pixels untouched. */
final class StrippedJpeg {
  private static final Bytes START_OF_IMAGE = Bytes.of(0xff, 0xd8);

  /** Version 1.02, square pixels, no thumbnail. */
  private static final Bytes JFIF =
      Bytes.ofHex("ff e0 00 10 4a 46 49 46 00 01 02 00 00 01 00 01 00 00");

  private static final int PROFILE_PART_BYTES = 65_519;

  private StrippedJpeg() {}

  /** Empty if it has to be turned or converted, or is still too large. */
  static Optional<Bytes> of(StoredPhoto photo, long maxBytes) throws IOException {
    // The colours stay as they are, so the profile that describes them stays too.
    Bytes profile = profileSegments(photo.colourProfile());
    long room = maxBytes - photo.bare().size() - profile.size();
    if (!photo.isPlainBaseline() || photo.orientation() != Orientation.UPRIGHT || room < 0) {
      return Optional.empty();
    }
    Bytes head = START_OF_IMAGE.concat(room >= JFIF.size() ? JFIF : Bytes.EMPTY).concat(profile);
    int rest = (int) photo.bare().size() - START_OF_IMAGE.size();
    return Optional.of(head.concat(photo.bare().read(START_OF_IMAGE.size(), rest)));
  }

  private static Bytes profileSegments(Bytes profile) {
    List<Bytes> parts = profile.split(PROFILE_PART_BYTES);
    Bytes segments = Bytes.EMPTY;
    for (int i = 0; i < parts.size(); i++) {
      Bytes body = JpegParser.ICC_PREFIX.concat(Bytes.of(i + 1, parts.size())).concat(parts.get(i));
      int length = body.size() + 2;
      segments = segments.concat(Bytes.of(0xff, 0xe2, length >> 8, length)).concat(body);
    }
    return segments;
  }
}
