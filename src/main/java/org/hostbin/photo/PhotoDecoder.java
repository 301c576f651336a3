package org.hostbin.photo;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.IIOException;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageInputStreamImpl;
import org.hostbin.data.FileBytes;

/** Decodes a photo with the JDK's ImageIO, in a bounded part of the heap. */
final class PhotoDecoder {
  /**
   * Holds 13 megapixels whole, and every second pixel of 50. It does not follow the heap's size,
   * because the result must not depend on that.
   */
  private static final long MAX_DECODED_BYTES = 40_000_000;

  /** After these warnings libjpeg fills in what is missing. Its others concern sound pictures. */
  private static final Pattern LOST_PIXELS =
      Pattern.compile("(?i)premature end|bad huffman|instead of RST|truncated");

  private PhotoDecoder() {}

  /** The picture upright, with about {@code maxPixels} pixels if it has more. */
  static Picture decode(StoredPhoto photo, long maxPixels) throws IOException {
    return decode(photo, maxPixels, Long.MAX_VALUE);
  }

  /** The same, leaving out pixels if all of them would take more than {@code memoryBytes}. */
  static Picture decode(StoredPhoto photo, long maxPixels, long memoryBytes) throws IOException {
    long maxBytes = Math.min(memoryBytes, MAX_DECODED_BYTES);
    int step = 1;
    while (sampled(photo.size(), step).pixels() * photo.bytesPerPixel() > maxBytes) {
      step++;
    }
    PixelRows rows = read(photo, step);
    return Resampler.resample(rows, rows.size().withAtMost(maxPixels), photo.orientation());
  }

  /** Decodes all of it and keeps next to nothing, to learn whether it is damaged. */
  static void check(StoredPhoto photo) throws IOException {
    read(photo, 16);
  }

  private static Dimensions sampled(Dimensions size, int step) {
    return new Dimensions((size.width() + step - 1) / step, (size.height() + step - 1) / step);
  }

  private static PixelRows read(StoredPhoto photo, int step) throws IOException {
    boolean isPng = photo.coding() == StoredPhoto.Coding.PNG;
    ImageReader reader = ImageIO.getImageReadersByFormatName(isPng ? "png" : "jpeg").next();
    List<String> warnings = new ArrayList<>();
    try (ImageInputStream in = new Input(photo.bare())) {
      reader.setInput(in, true, true);
      reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
      ImageReadParam param = reader.getDefaultReadParam();
      param.setSourceSubsampling(step, step, 0, 0);
      PixelRows rows =
          isPng
              ? new PngRows(reader.read(0, param), photo)
              : new JpegRows(reader.readRaster(0, param), photo);
      if (warnings.stream().anyMatch(warning -> LOST_PIXELS.matcher(warning).find())) {
        throw PhotoException.damaged("a part of the picture is missing or garbled");
      }
      return rows;
    } catch (IIOException | RuntimeException fault) {
      // The PNG decoder wraps whatever it meets, and both throw unchecked exceptions at bad data.
      if (Throwables.getRootCause(fault) instanceof OutOfMemoryError noMemory) {
        throw noMemory;
      }
      PhotoException damaged = PhotoException.damaged("its pixels cannot be decoded");
      damaged.initCause(fault);
      throw damaged;
    } finally {
      reader.dispose();
    }
  }

  /** ImageIO's own streams would copy the file to the heap or to a temporary file. */
  private static final class Input extends ImageInputStreamImpl {
    private final FileCursor cursor;

    Input(FileBytes file) {
      cursor = new FileCursor(file);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int at, int count) throws IOException {
      bitOffset = 0;
      cursor.seek(streamPos);
      // ImageInputStreamImpl takes a short read in the middle of a number for the end of the file.
      int done = 0;
      while (done < count && cursor.remaining() > 0) {
        done += cursor.read(into, at + done, count - done);
      }
      streamPos += done;
      return done == 0 && count > 0 ? -1 : done;
    }
  }
}
