package org.hostbin.photo;

import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** Tells photos from other files by their first bytes, and names what is made of them. */
public final class PhotoFiles {
  private static final int HEAD_BYTES = 16;

  /** HEIF and AVIF, WebP, GIF, TIFF and the raw formats built on it, and JPEG XL. */
  private static final Pattern OTHER_PICTURE =
      Pattern.compile(
          "(?s)....ftyp(hei|hev|mif1|msf1|avi|crx)|RIFF....WEBP|GIF8[79]a|II\\*\0|MM\0\\*|....JXL ");

  private static final Pattern PHOTO_ENDING = Pattern.compile("(?i)\\.(jpe?g|jpe|jfif|png)$");
  private static final Pattern OTHER_ENDING =
      Pattern.compile("(?i)\\.(hei[cf]|avif|webp|gif|tiff?|bmp|jxl|dng)$");

  private PhotoFiles() {}

  /** Whether it begins as a JPEG or PNG does. */
  public static boolean isPhoto(FileBytes file) throws IOException {
    Bytes head = head(file);
    return head.startsWith(JpegParser.SIGNATURE) || head.startsWith(PngParser.SIGNATURE);
  }

  /**
   * Empty if the file is no picture at all. A picture in another format is an error, so that it
   * does not go out whole and with its location when the operator asked for neither.
   */
  public static Optional<StoredPhoto> parse(String name, FileBytes file) throws IOException {
    Bytes head = head(file);
    if (head.startsWith(JpegParser.SIGNATURE)) {
      return Optional.of(JpegParser.parse(file));
    } else if (head.startsWith(PngParser.SIGNATURE)) {
      return Optional.of(PngParser.parse(file));
    } else if (OTHER_PICTURE.matcher(head.latin1()).lookingAt()
        || OTHER_ENDING.matcher(name).find()) {
      throw PhotoException.refused("only JPEG and PNG can be read. Save it as one of those");
    } else if (PHOTO_ENDING.matcher(name).find()) {
      throw PhotoException.damaged(head.isEmpty() ? "it is empty" : "it is no JPEG or PNG inside");
    }
    return Optional.empty();
  }

  static String jpegName(String name) {
    return PHOTO_ENDING.matcher(name).replaceFirst("") + ".jpg";
  }

  private static Bytes head(FileBytes file) throws IOException {
    return file.read(0, (int) Math.min(HEAD_BYTES, file.size()));
  }
}
