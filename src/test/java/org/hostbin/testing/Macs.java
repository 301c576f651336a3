package org.hostbin.testing;

import org.hostbin.base.FileViews;
import org.hostbin.container.MacFile;
import org.hostbin.container.MacRoman;
import org.hostbin.data.Bytes;

/** Macintosh files with every attribute set. */
public final class Macs {
  private Macs() {}

  public static MacFile file(String name, String dataFork, String resourceFork) {
    Bytes finderInfo = Content.text("APPLR*c \041\016\0\1\0\2\0\3" + "\0".repeat(16));
    return new MacFile(
        MacRoman.encode(name),
        finderInfo,
        true,
        0xE040D4E8L,
        0xE040DF09L,
        MacRoman.encode("Grüße\raus München"),
        Content.text("secondary"),
        FileViews.of(Content.text(dataFork)),
        FileViews.of(Content.text(resourceFork)));
  }
}
