package org.hostbin.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The secret in the page's link. It is stored, so that a bookmark outlasts a restart. */
final class WebSecret {
  private static final int BYTES = 16;

  private WebSecret() {}

  /** Makes a new one if the file is missing or does not hold one. */
  static String load(Path folder) throws IOException {
    Path file = Files.createDirectories(folder).resolve("web-secret");
    String stored =
        Files.exists(file) && Files.size(file) < 100
            ? Files.readString(file, ISO_8859_1).strip()
            : "";
    if (stored.matches("[0-9a-f]{" + 2 * BYTES + "}")) {
      return stored;
    }
    byte[] random = new byte[BYTES];
    new SecureRandom().nextBytes(random);
    String secret = HexFormat.of().formatHex(random);
    // A temporary file can be read only by its owner, and keeps that when it is moved.
    Path draft = Files.writeString(Files.createTempFile(folder, "web-secret", null), secret + "\n");
    Files.move(draft, file, StandardCopyOption.REPLACE_EXISTING);
    return secret;
  }
}
