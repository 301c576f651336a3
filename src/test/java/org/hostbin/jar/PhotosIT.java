package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Pictures;
import org.hostbin.testing.Thorough;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Shrinking in the packaged program, with little memory or an incomplete Java. */
class PhotosIT {
  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private static BufferedImage fiftyMegapixels() {
    BufferedImage image = new BufferedImage(8660, 5774, BufferedImage.TYPE_3BYTE_BGR);
    image.getRaster().setRect(4000, 2000, Pictures.scene(2000, 2000).getRaster());
    return image;
  }

  private void assertFitsTheHeap(Bytes file) throws IOException {
    Files.write(dir.resolve("photo"), file.toArray());
    Processes.Running run = processes.hostbin(dir, "-Xmx128m estimate photo --shrink 5k");
    run.assertEnds(0);
    assertThat(run.output()).contains("photo (8660x5774");
  }

  private void assertTooLittleMemoryIsNamed() throws IOException {
    Processes.Running starved = processes.hostbin(dir, "-Xmx32m estimate photo --shrink 5k");
    starved.assertEnds(2);
    assertThat(starved.output()).contains("too little memory");
  }

  @Test
  void fiftyMegapixelsFitTheHeap() throws IOException {
    assertFitsTheHeap(Pictures.jpeg(fiftyMegapixels()));
    assertTooLittleMemoryIsNamed();
  }

  @Test
  @Thorough("more formats of a very large photo")
  void soDoAProgressiveJpegAndAPng() throws IOException {
    BufferedImage image = fiftyMegapixels();
    assertFitsTheHeap(Pictures.inPasses("jpeg", image));
    assertFitsTheHeap(Pictures.png(image));
    assertTooLittleMemoryIsNamed();
  }

  @Test
  void onlyShrinkingNeedsJavaDesktop() throws IOException {
    Files.write(dir.resolve("photo"), Pictures.png(Pictures.scene(40, 40)).toArray());
    estimateWithoutDesktop("--no-compress").assertEnds(0);
    Processes.Running run = estimateWithoutDesktop("--shrink=5k");
    run.assertEnds(2);
    assertThat(run.output()).contains("lacks the module java.desktop").doesNotContain("\tat ");
  }

  private Processes.Running estimateWithoutDesktop(String flag) throws IOException {
    String modules = "--limit-modules=java.base,java.logging,java.sql,jdk.charsets,jdk.unsupported";
    return processes.start(
        dir, Processes.java(modules, "-jar", Processes.JAR.toString(), "estimate", "photo", flag));
  }
}
