package org.hostbin.testing;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.hostbin.data.Bytes;

/** Makes JPEG and PNG files for tests. */
public final class Pictures {
  /** Stands for a location wherever a test puts it. */
  public static final String SECRET = "52.5N 13.4E";

  public static final int RED = 0xff0000;
  public static final int GREEN = 0x00ff00;
  public static final int BLUE = 0x0000ff;
  public static final int YELLOW = 0xffff00;

  private static final int PNG_HEADER_BYTES = 33;

  private Pictures() {}

  /** Gradients and grain, which cost bytes as a photo does. */
  public static BufferedImage scene(int width, int height) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    SplittableRandom random = new SplittableRandom(1);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int grain = random.nextInt(64);
        int tile = (x / 9 ^ y / 7) * 37 % 190;
        image.setRGB(
            x, y, (x * 190 / width + grain) << 16 | (tile + grain) << 8 | y * 190 / height + grain);
      }
    }
    return image;
  }

  /** 96 by 64: red and green above, blue and yellow below. */
  public static BufferedImage quarters(int type) {
    int[] colours = {RED, GREEN, BLUE, YELLOW};
    BufferedImage image = new BufferedImage(96, 64, type);
    for (int y = 0; y < 64; y++) {
      for (int x = 0; x < 96; x++) {
        image.setRGB(x, y, 0xff000000 | colours[y / 32 * 2 + x / 48]);
      }
    }
    return image;
  }

  /** Gives every pixel these samples. */
  public static void fill(WritableRaster raster, int... samples) {
    for (int y = 0; y < raster.getHeight(); y++) {
      for (int x = 0; x < raster.getWidth(); x++) {
        raster.setPixel(x, y, samples);
      }
    }
  }

  public static Bytes jpeg(BufferedImage image) throws IOException {
    return write("jpeg", new IIOImage(image, null, null), false);
  }

  public static Bytes png(BufferedImage image) throws IOException {
    return write("png", new IIOImage(image, null, null), false);
  }

  /** A progressive JPEG or an interlaced PNG. */
  public static Bytes inPasses(String format, BufferedImage image) throws IOException {
    return write(format, new IIOImage(image, null, null), true);
  }

  /** A JPEG of one colour, whose channels hold these values unconverted. */
  public static Bytes rawJpeg(int... samples) throws IOException {
    WritableRaster raster =
        Raster.createInterleavedRaster(DataBuffer.TYPE_BYTE, 48, 48, samples.length, null);
    fill(raster, samples);
    return write("jpeg", new IIOImage(raster, null, null), false);
  }

  private static Bytes write(String format, IIOImage image, boolean inPasses) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
    ImageWriteParam param = writer.getDefaultWriteParam();
    param.setProgressiveMode(
        inPasses ? ImageWriteParam.MODE_DEFAULT : ImageWriteParam.MODE_DISABLED);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, image, param);
    } finally {
      writer.dispose();
    }
    return Bytes.copyOf(bytes.toByteArray());
  }

  public static BufferedImage decode(Bytes file) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(file.toArray()));
  }

  /** A TIFF structure with a description that holds {@link #SECRET}, and then the orientation. */
  public static Bytes exif(int orientation, ByteOrder order) {
    ByteBuffer tiff = ByteBuffer.allocate(38).order(order);
    tiff.putShort((short) (order == ByteOrder.BIG_ENDIAN ? 0x4d4d : 0x4949));
    tiff.putShort((short) 42).putInt(8).putShort((short) 2);
    tiff.putShort((short) 0x010e).putShort((short) 2).putInt(SECRET.length()).putInt(38);
    tiff.putShort((short) 0x0112).putShort((short) 3).putInt(1).putShort((short) orientation);
    return Bytes.copyOf(tiff.array()).concat(Bytes.ofLatin1(SECRET));
  }

  public static Bytes withExif(Bytes jpeg, int orientation, ByteOrder order) {
    return withSegment(jpeg, 0xe1, Bytes.ofLatin1("Exif\0\0").concat(exif(orientation, order)));
  }

  /** Puts the segment first, as cameras do. */
  public static Bytes withSegment(Bytes jpeg, int marker, Bytes body) {
    int length = body.size() + 2;
    Bytes head = Bytes.of(0xff, marker, length >> 8, length);
    return jpeg.take(2).concat(head).concat(body).concat(jpeg.drop(2));
  }

  /** Puts the chunk after the header. */
  public static Bytes withChunk(Bytes png, String type, Bytes body) {
    return png.take(PNG_HEADER_BYTES).concat(chunk(type, body)).concat(png.drop(PNG_HEADER_BYTES));
  }

  public static Bytes chunk(String type, Bytes body) {
    byte[] checked = Bytes.ofLatin1(type).concat(body).toArray();
    CRC32 crc = new CRC32();
    crc.update(checked);
    ByteBuffer chunk = ByteBuffer.allocate(checked.length + 8);
    return Bytes.copyOf(
        chunk.putInt(body.size()).put(checked).putInt((int) crc.getValue()).array());
  }
}
