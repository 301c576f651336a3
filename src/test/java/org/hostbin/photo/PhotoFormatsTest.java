package org.hostbin.photo;

import static java.awt.image.BufferedImage.TYPE_3BYTE_BGR;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hostbin.photo.Shrinking.assertQuarters;
import static org.hostbin.photo.Shrinking.pixels;
import static org.hostbin.testing.Pictures.BLUE;
import static org.hostbin.testing.Pictures.GREEN;
import static org.hostbin.testing.Pictures.RED;
import static org.hostbin.testing.Pictures.YELLOW;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageTypeSpecifier;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Pictures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every kind of JPEG and PNG comes out upright and in its own colours. */
class PhotoFormatsTest {
  private static final BufferedImage QUARTERS = Pictures.quarters(TYPE_3BYTE_BGR);

  @ParameterizedTest
  @CsvSource({
    "1, RGBY, 96", "2, GRYB, 96", "3, YBGR, 96", "4, BYRG, 96", "5, RBGY, 64",
    "6, BRYG, 64", "7, YGBR, 64", "8, GYRB, 64", "0, RGBY, 96", "9, RGBY, 96"
  })
  void theExifTagTurnsThePicture(int tag, String quarters, int width) throws IOException {
    int[] colours = {RED, GREEN, BLUE, YELLOW};
    int[] expected = quarters.chars().map(letter -> colours["RGBY".indexOf(letter)]).toArray();
    Bytes png = Pictures.png(QUARTERS);
    for (ByteOrder order : List.of(BIG_ENDIAN, LITTLE_ENDIAN)) {
      Bytes exif = Pictures.exif(tag, order);
      Bytes lateChunk = Pictures.chunk("eXIf", exif).concat(png.drop(png.size() - 12));
      for (Bytes file :
          List.of(
              Pictures.withExif(Pictures.jpeg(QUARTERS), tag, order),
              Pictures.withChunk(png, "eXIf", exif),
              png.take(png.size() - 12).concat(lateChunk))) {
        BufferedImage upright = pixels(file);
        assertThat(upright.getWidth()).isEqualTo(width);
        assertQuarters(upright, expected);
      }
    }
  }

  @Test
  void exifThatIsCutOffAnywhereDoesNoHarm() {
    Bytes exif = Pictures.exif(6, BIG_ENDIAN);
    for (int size = 0; size <= exif.size(); size++) {
      assertThat(Orientation.ofExif(exif.take(size)))
          .isEqualTo(size < 34 ? Orientation.UPRIGHT : Orientation.TURN_RIGHT);
    }
  }

  @Test
  void progressiveInterlacedAndPalette() throws IOException {
    for (Bytes file :
        List.of(
            Pictures.inPasses("jpeg", QUARTERS),
            Pictures.inPasses("png", QUARTERS),
            Pictures.png(Pictures.quarters(BufferedImage.TYPE_BYTE_INDEXED)))) {
      assertQuarters(pixels(file), RED, GREEN, BLUE, YELLOW);
    }
  }

  @Test
  void greyKeepsItsBrightnessAndItsOneChannel() throws IOException {
    BufferedImage grey = new BufferedImage(40, 40, BufferedImage.TYPE_BYTE_GRAY);
    Pictures.fill(grey.getRaster(), 0x60);
    BufferedImage deep = new BufferedImage(40, 40, BufferedImage.TYPE_USHORT_GRAY);
    Pictures.fill(deep.getRaster(), 0x6000);
    for (Bytes file :
        List.of(Pictures.inPasses("jpeg", grey), Pictures.png(grey), Pictures.png(deep))) {
      assertQuarters(pixels(file), 0x606060);
      assertThat(pixels(file).getRaster().getNumBands()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-1, 0, 255, 255, 127", // Plain CMYK.
    "0, 255, 0, 0, 128", // Adobe's, which is inverted.
    "2, 179, 171, 0, 128" // YCCK.
  })
  void inksBecomeADarkRed(int transform, int first, int second, int third, int black)
      throws IOException {
    Bytes file = Pictures.rawJpeg(first, second, third, black);
    Bytes adobe = Bytes.ofLatin1("Adobe\0d\0\0\0\0").concat(Bytes.of(transform));
    assertQuarters(
        pixels(transform < 0 ? file : Pictures.withSegment(file, 0xee, adobe)), 0x800000);
  }

  @Test
  void whatIsTransparentLiesOnWhite() throws IOException {
    BufferedImage deep =
        ImageTypeSpecifier.createInterleaved(
                ColorSpace.getInstance(ColorSpace.CS_sRGB),
                new int[] {0, 1, 2, 3},
                DataBuffer.TYPE_USHORT,
                true,
                false)
            .createBufferedImage(40, 40);
    Pictures.fill(deep.getRaster(), 0xffff, 0, 0, 0x8000);
    assertQuarters(pixels(Pictures.png(deep)), 0xff8080);

    BufferedImage clear = new BufferedImage(40, 40, BufferedImage.TYPE_INT_ARGB);
    assertQuarters(pixels(Pictures.png(clear)), 0xffffff);

    byte[] black = new byte[2];
    IndexColorModel palette = new IndexColorModel(1, 2, black, black, new byte[] {0, 9}, 0);
    BufferedImage indexed = new BufferedImage(40, 40, BufferedImage.TYPE_BYTE_BINARY, palette);
    assertQuarters(pixels(Pictures.png(indexed)), 0xffffff);

    Bytes noRed = Pictures.withChunk(Pictures.png(QUARTERS), "tRNS", Bytes.of(0, 255, 0, 0, 0, 0));
    assertQuarters(pixels(noRed), 0xffffff, GREEN, BLUE, YELLOW);
  }

  @Test
  void aColourProfileIsAppliedAndAFaultyOneIgnored() throws IOException {
    BufferedImage image = new BufferedImage(40, 40, TYPE_3BYTE_BGR);
    Pictures.fill(image.getRaster(), 0x40, 0x40, 0x40);
    Bytes linear = Bytes.copyOf(ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData());
    Bytes progressive = Pictures.inPasses("jpeg", image);
    assertQuarters(pixels(withProfile(progressive, linear)), 0x898989);
    assertQuarters(pixels(withProfile(progressive, linear.take(200))), 0x404040);

    // Its pixels are not touched, so the profile goes along, and the decoder here applies it.
    assertQuarters(pixels(withProfile(Pictures.jpeg(image), linear)), 0x898989);

    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(linear.toArray());
    }
    Bytes chunk = Bytes.ofLatin1("name\0\0").concat(Bytes.copyOf(packed.toByteArray()));
    assertQuarters(pixels(Pictures.withChunk(Pictures.png(image), "iCCP", chunk)), 0x898989);
    assertQuarters(
        pixels(Pictures.withChunk(Pictures.png(image), "iCCP", chunk.take(20))), 0x404040);
  }

  private static Bytes withProfile(Bytes jpeg, Bytes profile) {
    return Pictures.withSegment(jpeg, 0xe2, Bytes.ofLatin1("ICC_PROFILE\0\1\1").concat(profile));
  }
}
