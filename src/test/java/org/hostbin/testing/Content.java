package org.hostbin.testing;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.hostbin.data.Bytes;
import org.hostbin.files.FileInFolder;
import org.hostbin.transfer.OutgoingFile;

/** File contents for tests. */
public final class Content {
  /** The date of the files in the recordings. */
  public static final Instant DATE = Instant.parse("1994-05-31T21:51:40Z");

  private Content() {}

  public static Bytes random(int size, long seed) {
    byte[] bytes = new byte[size];
    new SplittableRandom(seed).nextBytes(bytes);
    return Bytes.copyOf(bytes);
  }

  /** 00, 01, 02 and so on, wrapping. */
  public static Bytes counting(int size) {
    return Bytes.of(IntStream.range(0, size).toArray());
  }

  public static Bytes text(String latin1) {
    return Bytes.ofLatin1(latin1);
  }

  /** Packs to about a third, as real text does. */
  public static Bytes prose(int size, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    StringBuilder text = new StringBuilder();
    while (text.length() < size) {
      text.append(Integer.toString(random.nextInt(800) * 7919 + 99_999, 36)).append(' ');
    }
    return text(text.toString()).take(size);
  }

  /** A square baseline JPEG in colour, of waves with some grain. */
  public static Bytes photo(int pixels, long seed) {
    return photo(pixels, seed, 0, BufferedImage.TYPE_INT_RGB);
  }

  public static Bytes greyPhoto(int pixels, long seed) {
    return photo(pixels, seed, 0, BufferedImage.TYPE_BYTE_GRAY);
  }

  /** Like {@link #photo}, with a restart marker after every second unit of 16 by 16 pixels. */
  public static Bytes photoWithRestarts(int pixels, long seed) {
    return photo(pixels, seed, 2, BufferedImage.TYPE_INT_RGB);
  }

  private static Bytes photo(int pixels, long seed, int restartInterval, int imageType) {
    SplittableRandom random = new SplittableRandom(seed);
    BufferedImage image = new BufferedImage(pixels, pixels, imageType);
    for (int y = 0; y < pixels; y++) {
      for (int x = 0; x < pixels; x++) {
        int wave = (int) (100 + 90 * StrictMath.sin(x * y / 900.0)) + random.nextInt(40);
        image.setRGB(x, y, (wave << 16) | (((wave + x) / 2 % 256) << 8) | (y % 256));
      }
    }
    ByteArrayOutputStream jpeg = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(jpeg)) {
      ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
      IIOMetadata markers = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
      if (restartInterval > 0) {
        IIOMetadataNode tree =
            (IIOMetadataNode) markers.getAsTree(markers.getNativeMetadataFormatName());
        IIOMetadataNode restarts = new IIOMetadataNode("dri");
        restarts.setAttribute("interval", String.valueOf(restartInterval));
        tree.getLastChild().insertBefore(restarts, tree.getLastChild().getFirstChild());
        markers.setFromTree(markers.getNativeMetadataFormatName(), tree);
      }
      writer.setOutput(out);
      writer.write(new IIOImage(image, null, markers));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return Bytes.copyOf(jpeg.toByteArray());
  }

  /** Random bytes mixed with everything that the protocol might mistake for its own. */
  public static Bytes awkward(int size, long seed) {
    List<String> traps =
        List.of(
            "SP\\-",
            "SP\\-hi\r",
            "\r#ABORT#\r",
            "#ABORT#\r",
            "\n#ABORT#\n",
            "\r#BIN#5\r",
            "#OK#\r",
            "\0\0\0",
            "*** reconnected to N0CALL\r");
    SplittableRandom random = new SplittableRandom(seed);
    int trapShare = random.nextInt(11);
    StringBuilder content = new StringBuilder();
    while (content.length() < size) {
      content.append(
          random.nextInt(10) < trapShare
              ? traps.get(random.nextInt(traps.size()))
              : random(random.nextInt(1, 40), random.nextLong()).latin1());
    }
    return text(content.toString()).take(size);
  }

  public static OutgoingFile file(String name, Bytes content) {
    return changingFile(name, () -> content);
  }

  /** A file that belongs in a folder, if its path has one. */
  public static OutgoingFile fileAt(String path, Bytes content) {
    int name = path.lastIndexOf('/') + 1;
    return new FileInFolder(path.substring(0, name), file(path.substring(name), content));
  }

  public static OutgoingFile changingFile(String name, Supplier<Bytes> content) {
    long size = content.get().size();
    return new OutgoingFile() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Instant modified() {
        return DATE;
      }

      @Override
      public long size() {
        return size;
      }

      @Override
      public Bytes read(long position, int count) throws IOException {
        if (position + count > content.get().size()) {
          throw new EOFException("it has become shorter");
        }
        return content.get().slice((int) position, (int) position + count);
      }
    };
  }
}
