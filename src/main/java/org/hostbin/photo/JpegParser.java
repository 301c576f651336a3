package org.hostbin.photo;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.photo.StoredPhoto.Coding;
import org.jspecify.annotations.Nullable;

/**
 * Walks the segments of a JPEG (ITU-T T.81, annex B). It keeps those that a decoder needs and no
 * others, because a location may also lie in XMP, in a comment or in a video after the picture.
 */
final class JpegParser {
  static final Bytes SIGNATURE = Bytes.of(0xff, 0xd8, 0xff);
  static final Bytes ICC_PREFIX = Bytes.ofLatin1("ICC_PROFILE\0");

  private static final int BASELINE = 0xc0;
  private static final int PROGRESSIVE = 0xc2;
  private static final int LAST_FRAME_TYPE = 0xcf;
  private static final int END_OF_IMAGE = 0xd9;
  private static final int START_OF_SCAN = 0xda;
  private static final int APP0 = 0xe0;
  private static final int APP1 = 0xe1;
  private static final int APP2 = 0xe2;
  private static final int APP14 = 0xee;

  /** Huffman tables, quantisation tables and the restart interval. */
  private static final Set<Integer> TABLES = Set.of(0xc4, 0xdb, 0xdd);

  /** Encoders write about ten, and the decoder makes a pass over the whole picture for each. */
  private static final int MAX_SCANS = 64;

  private record Frame(int type, Dimensions size, int channels, boolean namesRgb) {}

  private final FileCursor in;
  private final KeptRanges kept;
  private final Map<Integer, Bytes> profileParts = new TreeMap<>();
  private @Nullable Frame frame;
  private @Nullable Orientation orientation;
  private boolean isJfif;
  private int adobeTransform = -1;
  private int scans;

  private JpegParser(FileBytes file) {
    in = new FileCursor(file);
    kept = new KeptRanges(file);
  }

  /** {@code file} must begin with the signature. */
  static StoredPhoto parse(FileBytes file) throws IOException {
    return new JpegParser(file).parse();
  }

  private StoredPhoto parse() throws IOException {
    kept.keep(0, 2);
    in.seek(2);
    for (int marker = nextMarker(); marker != END_OF_IMAGE; marker = nextMarker()) {
      readSegment(marker);
    }
    kept.keep(in.position() - 2, in.position());
    if (frame == null || scans == 0) {
      throw PhotoException.damaged("it holds no picture");
    }
    Coding coding = coding(frame);
    return new StoredPhoto(
        coding,
        frame.size(),
        frame.channels(),
        orientation == null ? Orientation.UPRIGHT : orientation,
        profileParts.values().stream().reduce(Bytes.EMPTY, Bytes::concat),
        kept.joined(),
        frame.type() == BASELINE && (coding == Coding.GREY || coding == Coding.YCBCR));
  }

  /** Passes over coded data and padding, with the stuffed zeros and restart markers in them. */
  private int nextMarker() throws IOException {
    int previous = 0;
    while (true) {
      int next = in.next();
      if (previous == 0xff && next != 0 && next != 0xff && (next & 0xf8) != 0xd0) {
        return next;
      }
      previous = next;
    }
  }

  private void readSegment(int marker) throws IOException {
    long start = in.position() - 2;
    int length = (int) in.take(2).bigEndian(0, 2);
    if (length < 2 || marker < BASELINE) {
      throw PhotoException.damaged("a segment has no valid header");
    }
    Bytes body = in.take(length - 2);
    if (marker == START_OF_SCAN) {
      passOverScan();
    } else if (!TABLES.contains(marker)) {
      if (marker > LAST_FRAME_TYPE) {
        readMetadata(marker, body);
        return;
      }
      readFrame(marker, body);
    }
    kept.keep(start, in.position());
  }

  private void passOverScan() throws IOException {
    if (++scans > MAX_SCANS) {
      throw PhotoException.refused("it has more than " + MAX_SCANS + " progressive scans");
    }
    nextMarker();
    in.seek(in.position() - 2);
  }

  private void readFrame(int type, Bytes body) throws PhotoException {
    if (frame != null) {
      throw PhotoException.damaged("it has a second frame header");
    } else if (type > PROGRESSIVE || (!body.isEmpty() && body.at(0) != 8)) {
      throw PhotoException.refused(
          "it is a lossless, 12-bit or arithmetic-coded JPEG. Save it as an ordinary one");
    }
    int channels = body.size() < 6 ? 0 : body.at(5);
    if (!Set.of(1, 3, 4).contains(channels) || body.size() != 6 + 3 * channels) {
      throw PhotoException.damaged("its frame header is not valid");
    }
    Dimensions size = Dimensions.checked(body.bigEndian(3, 2), body.bigEndian(1, 2));
    boolean namesRgb = channels == 3 && body.at(6) == 'R' && body.at(9) == 'G';
    frame = new Frame(type, size, channels, namesRgb);
  }

  private void readMetadata(int marker, Bytes body) {
    int profileStart = ICC_PREFIX.size() + 2;
    if (marker == APP0 && body.startsWith(Bytes.ofLatin1("JFIF\0"))) {
      isJfif = true;
    } else if (marker == APP1 && body.startsWith(Orientation.EXIF_PREFIX) && orientation == null) {
      orientation = Orientation.ofExif(body);
    } else if (marker == APP2 && body.startsWith(ICC_PREFIX) && body.size() > profileStart) {
      if (profileParts.size() < StoredPhoto.MAX_PROFILE_BYTES >> 16) {
        profileParts.put(body.at(ICC_PREFIX.size()), body.drop(profileStart));
      }
    } else if (marker == APP14 && body.startsWith(Bytes.ofLatin1("Adobe")) && body.size() >= 12) {
      adobeTransform = body.at(11);
    }
  }

  /** The standard leaves the meaning of the channels open. These are libjpeg's rules. */
  private Coding coding(Frame header) {
    if (header.channels() == 1) {
      return Coding.GREY;
    } else if (header.channels() == 3) {
      boolean isRgb = adobeTransform == 0 || (adobeTransform < 0 && header.namesRgb());
      return isRgb && !isJfif ? Coding.RGB : Coding.YCBCR;
    } else if (adobeTransform < 0) {
      return Coding.CMYK;
    }
    return adobeTransform == 0 ? Coding.ADOBE_CMYK : Coding.ADOBE_YCCK;
  }
}
