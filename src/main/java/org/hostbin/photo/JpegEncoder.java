package org.hostbin.photo;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.plugins.jpeg.JPEGImageWriteParam;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.hostbin.data.Bytes;

/** Writes a baseline JPEG with optimised Huffman tables and no metadata. */
final class JpegEncoder {
  /** From here on, colour at half the resolution would be the most visible loss. */
  private static final int FULL_COLOUR_QUALITY = 90;

  private static final String METADATA_FORMAT = "javax_imageio_jpeg_image_1.0";

  private JpegEncoder() {}

  /** {@code quality} is on libjpeg's scale, from 1 to 100. */
  static Bytes encode(Picture picture, int quality) throws IOException {
    BufferedImage image = asImage(picture);
    JPEGImageWriteParam param = new JPEGImageWriteParam(null);
    param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    param.setCompressionQuality(quality / 100f);
    param.setProgressiveMode(ImageWriteParam.MODE_DISABLED);
    param.setOptimizeHuffmanTables(true);
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), param);
      if (quality >= FULL_COLOUR_QUALITY) {
        keepFullColour(metadata);
      }
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, metadata), param);
    } finally {
      writer.dispose();
    }
    return Bytes.copyOf(bytes.toByteArray());
  }

  private static void keepFullColour(IIOMetadata metadata) throws IOException {
    IIOMetadataNode tree = (IIOMetadataNode) metadata.getAsTree(METADATA_FORMAT);
    IIOMetadataNode luma = (IIOMetadataNode) tree.getElementsByTagName("componentSpec").item(0);
    luma.setAttribute("HsamplingFactor", "1");
    luma.setAttribute("VsamplingFactor", "1");
    metadata.setFromTree(METADATA_FORMAT, tree);
  }

  /** Shares the picture's memory. */
  private static BufferedImage asImage(Picture picture) {
    int channels = picture.channels();
    int width = picture.size().width();
    WritableRaster raster =
        Raster.createInterleavedRaster(
            new DataBufferByte(picture.samples, picture.samples.length),
            width,
            picture.size().height(),
            width * channels,
            channels,
            IntStream.range(0, channels).toArray(),
            null);
    ColorSpace space =
        ColorSpace.getInstance(channels == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB);
    ColorModel model =
        new ComponentColorModel(space, false, false, Transparency.OPAQUE, DataBuffer.TYPE_BYTE);
    return new BufferedImage(model, raster, false, null);
  }
}
