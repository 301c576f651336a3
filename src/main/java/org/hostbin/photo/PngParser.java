package org.hostbin.photo;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.InflaterInputStream;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** Walks the chunks of a PNG. It checks their CRCs, which the JDK's decoder does not. */
final class PngParser {
  static final Bytes SIGNATURE = Bytes.ofHex("89 50 4e 47 0d 0a 1a 0a");

  private static final Bytes HEADER_START = Bytes.ofLatin1("\0\0\0\rIHDR");
  private static final Set<String> PICTURE_CHUNKS = Set.of("IHDR", "PLTE", "tRNS", "IDAT", "IEND");
  private static final int CRC_BYTES = 4;

  private final FileCursor in;
  private final KeptRanges kept;
  private final byte[] piece = new byte[16 * 1024];
  private Orientation orientation = Orientation.UPRIGHT;
  private Bytes profile = Bytes.EMPTY;
  private boolean hasTransparentColour;

  private PngParser(FileBytes file) {
    in = new FileCursor(file);
    kept = new KeptRanges(file);
  }

  /** {@code file} must begin with the signature. */
  static StoredPhoto parse(FileBytes file) throws IOException {
    return new PngParser(file).parse();
  }

  private StoredPhoto parse() throws IOException {
    in.seek(SIGNATURE.size());
    if (!in.take(HEADER_START.size()).equals(HEADER_START)) {
      throw PhotoException.damaged("it has no PNG header");
    }
    Bytes header = in.take(13);
    Dimensions size = Dimensions.checked(header.bigEndian(0, 4), header.bigEndian(4, 4));
    kept.keep(0, SIGNATURE.size());
    in.seek(SIGNATURE.size());
    String type;
    do {
      type = readChunk();
    } while (!type.equals("IEND"));
    int bytesPerPixel = channels(header.at(9)) * (header.at(8) > 8 ? 2 : 1);
    return new StoredPhoto(
        StoredPhoto.Coding.PNG, size, bytesPerPixel, orientation, profile, kept.joined(), false);
  }

  /** The decoder turns a transparent colour into an alpha channel, except in a palette. */
  private int channels(int colourType) {
    return switch (colourType) {
      case 0 -> hasTransparentColour ? 2 : 1;
      case 2 -> hasTransparentColour ? 4 : 3;
      case 3 -> 1;
      case 4 -> 2;
      default -> 4;
    };
  }

  /** Returns the chunk's type. */
  private String readChunk() throws IOException {
    long start = in.position();
    long length = in.take(4).bigEndian(0, 4);
    String type = in.take(4).latin1();
    if (length + CRC_BYTES > in.remaining()) {
      throw PhotoException.cutOff();
    }
    long end = in.position() + length + CRC_BYTES;
    int metadataBytes = (int) Math.min(length, StoredPhoto.MAX_PROFILE_BYTES);
    if (PICTURE_CHUNKS.contains(type)) {
      checkCrc(type, length);
      kept.keep(start, end);
      hasTransparentColour |= type.equals("tRNS");
    } else if (type.equals("eXIf")) {
      orientation = Orientation.ofExif(in.take(metadataBytes));
    } else if (type.equals("iCCP") && profile.isEmpty()) {
      profile = inflateProfile(in.take(metadataBytes));
    }
    in.seek(end);
    return type;
  }

  private void checkCrc(String type, long length) throws IOException {
    CRC32 crc = new CRC32();
    crc.update(Bytes.ofLatin1(type).toArray());
    for (long left = length; left > 0; ) {
      int count = in.read(piece, 0, (int) Math.min(left, piece.length));
      crc.update(piece, 0, count);
      left -= count;
    }
    if (in.take(CRC_BYTES).bigEndian(0, CRC_BYTES) != crc.getValue()) {
      throw PhotoException.damaged("a chunk has the wrong checksum");
    }
  }

  /** The chunk holds a name, a zero, the method of compression, and then the profile. */
  private static Bytes inflateProfile(Bytes chunk) {
    byte[] packed = chunk.drop(chunk.take(80).latin1().indexOf(0) + 2L).toArray();
    try (InputStream inflated = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return Bytes.copyOf(inflated.readNBytes(StoredPhoto.MAX_PROFILE_BYTES));
    } catch (IOException unreadable) {
      // The picture is still of use, with colours that may be a little off.
      return Bytes.EMPTY;
    }
  }
}
