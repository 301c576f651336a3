package org.hostbin.container;

import java.nio.charset.Charset;
import java.text.Normalizer;
import org.hostbin.data.Bytes;

/** The character set of Macintosh names. It comes from the module {@code jdk.charsets}. */
public final class MacRoman {
  /** The most that the Finder, and MacBinary III, allow. */
  static final int MAX_NAME_BYTES = 31;

  private static final Charset CHARSET = Charset.forName("x-MacRoman");

  private MacRoman() {}

  public static String decode(Bytes bytes) {
    return new String(bytes.toArray(), CHARSET);
  }

  /** What has no Macintosh character becomes {@code _}. */
  public static Bytes encode(String text) {
    StringBuilder mapped = new StringBuilder();
    Normalizer.normalize(text, Normalizer.Form.NFC)
        .codePoints()
        .mapToObj(Character::toString)
        .forEach(c -> mapped.append(CHARSET.newEncoder().canEncode(c) ? c : "_"));
    return Bytes.copyOf(mapped.toString().getBytes(CHARSET));
  }

  static Bytes fileName(String hostName) {
    return shorten(encode(hostName.replace(':', '_')));
  }

  /** Cuts a name to {@link #MAX_NAME_BYTES}, keeping a short extension. */
  static Bytes shorten(Bytes name) {
    int dot = name.latin1().lastIndexOf('.');
    Bytes extension = dot > 0 && name.size() - dot <= 8 ? name.drop(dot) : Bytes.EMPTY;
    return name.size() <= MAX_NAME_BYTES
        ? name
        : name.take(MAX_NAME_BYTES - extension.size()).concat(extension);
  }
}
