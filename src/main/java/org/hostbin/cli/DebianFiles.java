package org.hostbin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.hostbin.cli.options.BuildVersion;

/** Writes files in the forms that Debian's policy asks for, for the build. */
final class DebianFiles {
  /** The byte of a gzip header that tells the level, and its value for the highest. */
  private static final int LEVEL_OFFSET = 8;

  private static final byte BEST_LEVEL = 2;

  private static final String CHANGELOG =
      """
      hostbin (%s) unstable; urgency=medium

        * The changes are listed in CHANGELOG.md, beside this file.

       -- %s  %s
      """;

  private DebianFiles() {}

  /** One entry for this version, signed by the maintainer in {@code control}. */
  static void writeChangelog(Path control, Path changelog) throws IOException {
    String version = new BuildVersion().getVersion()[0].replaceFirst(".* ", "");
    String maintainer =
        Files.readString(control).replaceFirst("(?s).*\nMaintainer: ([^\r\n]*).*", "$1");
    String date =
        DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss Z", Locale.US)
            .format(ZonedDateTime.now(ZoneOffset.UTC));
    writeCompressed(changelog, CHANGELOG.formatted(version, maintainer, date));
  }

  /** Like {@code gzip -9n}. */
  static void writeCompressed(Path file, String text) throws IOException {
    ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    try (OutputStream gzip = new BestGzip(compressed)) {
      gzip.write(text.getBytes(UTF_8));
    }
    byte[] bytes = compressed.toByteArray();
    // Java leaves this byte at 0 whatever the level.
    bytes[LEVEL_OFFSET] = BEST_LEVEL;
    Files.write(file, bytes);
  }

  private static final class BestGzip extends GZIPOutputStream {
    BestGzip(OutputStream out) throws IOException {
      super(out);
      def.setLevel(Deflater.BEST_COMPRESSION);
    }
  }
}
