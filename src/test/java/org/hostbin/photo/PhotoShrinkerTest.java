package org.hostbin.photo;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.hostbin.photo.Shrinking.AMPLE;
import static org.hostbin.photo.Shrinking.shrink;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Pictures;
import org.hostbin.transfer.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The choice of size and quality, and what is refused. */
class PhotoShrinkerTest {
  private static final BufferedImage SCENE = Pictures.scene(480, 320);

  @ParameterizedTest
  @ValueSource(ints = {1000, 5000, 20_000, 60_000})
  void theLimitIsUsedUpAndTheBytesAreTheSameEachTime(int limit) throws IOException {
    Bytes png = Pictures.png(SCENE);
    ShrunkPhoto photo = shrink(png, limit);
    assertThat(photo.file().size()).isGreaterThan(limit * 9L / 10);
    assertThat((double) photo.size().width() / photo.size().height()).isBetween(1.45, 1.55);
    assertThat(shrink(png, limit).file().readAll()).isEqualTo(photo.file().readAll());
    assertThat(photo.file().modified()).isEqualTo(Content.DATE);
  }

  @Test
  void fineStripesBecomeGreyAndNotAPattern() throws IOException {
    Picture stripes = new Picture(new Dimensions(300, 30), 1);
    for (int i = 0; i < stripes.samples.length; i += 2) {
      stripes.samples[i] = (byte) 200;
    }
    byte[] row = new byte[70];
    stripes.withLongSide(70).readRow(3, row);
    for (int x = 3; x < 67; x++) {
      assertThat((int) row[x]).isBetween(98, 102);
    }
  }

  @Test
  void aJpegThatFitsLosesOnlyItsMetadata() throws IOException {
    Bytes plain = Pictures.jpeg(SCENE);
    Bytes secret = Bytes.ofLatin1(Pictures.SECRET);
    Bytes tagged = Pictures.withExif(plain, 1, BIG_ENDIAN).concat(secret).concat(plain);
    for (int marker : List.of(0xe0, 0xe1, 0xe2, 0xed, 0xef, 0xfe)) {
      tagged = Pictures.withSegment(tagged, marker, secret);
    }
    for (int limit : List.of(plain.size(), AMPLE)) {
      ShrunkPhoto photo = shrink(tagged, limit);
      assertThat(photo.file().readAll()).isEqualTo(plain);
      assertThat(photo.quality()).isEmpty();
    }
  }

  @Test
  void aPhotoThatFitsButMustBeCodedAgainKeepsItsPixelsAndDoesNotGrow() throws IOException {
    for (Bytes file :
        List.of(
            Pictures.withExif(Pictures.jpeg(SCENE), 3, BIG_ENDIAN),
            Pictures.inPasses("jpeg", SCENE),
            Pictures.png(SCENE))) {
      ShrunkPhoto photo = shrink(file, AMPLE);
      assertThat(photo.size()).isEqualTo(new Dimensions(480, 320));
      assertThat(photo.file().size()).isLessThanOrEqualTo(file.size());
      assertThat(photo.quality().orElseThrow()).isGreaterThanOrEqualTo(60);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "3000, 1", "1, 3000"})
  void aPngThatNoJpegCanMatchGrowsAndThatIsSaid(int width, int height) throws IOException {
    Bytes png = Pictures.png(new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB));
    assertThat(shrink(png, AMPLE).inWords()).contains("The original is smaller");
    assertThat(shrink(png, 320).size().pixels()).isPositive();
  }

  @Test
  void anImpossibleLimitIsAnsweredWithTheSmallestPossible() throws IOException {
    Bytes jpeg = Pictures.jpeg(SCENE);
    String message = catchThrowable(() -> shrink(jpeg, 100)).getMessage();
    int smallest = Integer.parseInt(message.replaceAll(".* has (\\d+) bytes", "$1"));
    assertThat(shrink(jpeg, smallest).size().width()).isEqualTo(JpegSearch.MIN_LONG_SIDE);
    assertThatThrownBy(() -> shrink(jpeg, smallest - 1)).hasMessageContaining("too few");
  }

  @Test
  void tooManyPixelsAreRefusedFromTheHeaderAlone() {
    Bytes jpeg = Bytes.ofHex("ff d8 ff c0 00 0b 08 4e 20 4e 20 01 01 11 00");
    Bytes header = Bytes.ofHex("ff ff ff ff ff ff ff ff 08 02 00 00 00");
    Bytes png = PngParser.SIGNATURE.concat(Pictures.chunk("IHDR", header));
    for (Bytes file : List.of(jpeg, png)) {
      assertThatThrownBy(() -> shrink(file, AMPLE)).hasMessageContaining("limit is 120 megapixels");
    }
  }

  @Test
  void aFileThatIsCutOffOrHasAHoleIsDamaged() throws IOException {
    for (Bytes file :
        List.of(Pictures.jpeg(SCENE), Pictures.inPasses("jpeg", SCENE), Pictures.png(SCENE))) {
      int size = file.size();
      Bytes holed = file.take(size * 3 / 4).concat(file.drop(size - 100));
      for (Bytes bad :
          List.of(file.take(9), file.take(170), file.take(size / 2), file.take(size - 1), holed)) {
        assertDamaged(bad, 2000);
        assertDamaged(bad, AMPLE);
      }
    }
  }

  @Test
  void aPngWithAWrongByteOrWithoutValidPixelsIsDamaged() throws IOException {
    Bytes png = Pictures.png(SCENE);
    assertDamaged(png.take(500).concat(Bytes.of(~png.at(500))).concat(png.drop(501)), AMPLE);
    assertDamaged(Pictures.withChunk(png, "IDAT", Content.random(50, 1)), AMPLE);
  }

  private static void assertDamaged(Bytes file, int limit) {
    assertThatThrownBy(() -> shrink(file, limit))
        .isInstanceOfSatisfying(
            PhotoException.class, fault -> assertThat(fault.isDamaged()).isTrue());
  }

  @ParameterizedTest
  @CsvSource({"a.jpg, a.jpg", "A.JPEG, A.jpg", "a.b.PNG, a.b.jpg", "a, a.jpg", "a.gif, a.gif.jpg"})
  void theContentDecidesAndTheNameEndsInJpg(String name, String sent) throws IOException {
    OutgoingFile file = Content.file(name, Pictures.png(Pictures.scene(8, 8)));
    assertThat(PhotoShrinker.shrink(file, AMPLE).orElseThrow().file().name()).isEqualTo(sent);
  }

  @ParameterizedTest
  @CsvSource({
    "a.JPG, some text, no JPEG or PNG inside",
    "a.png, '', empty",
    "a.jpg, ....ftypheic, only JPEG and PNG",
    "a, RIFF....WEBP, only JPEG and PNG",
    "a.bmp, BM, only JPEG and PNG"
  })
  void whatPassesForAPictureButCannotBeReadIsRefused(String name, String content, String words) {
    assertThatThrownBy(() -> PhotoShrinker.shrink(Content.file(name, Content.text(content)), AMPLE))
        .hasMessageContaining(words);
  }

  @Test
  void otherFilesAreLeftAlone() throws IOException {
    assertThat(PhotoShrinker.shrink(Content.file("a.txt", Content.text("text")), 1)).isEmpty();
    assertThat(PhotoShrinker.shrink(Content.file("empty", Bytes.EMPTY), 1)).isEmpty();
  }
}
