package org.hostbin.data;

import com.google.common.base.Ascii;
import java.nio.charset.Charset;

/** The character sets in use on packet radio. */
public enum Encoding {
  /** Today's programs. */
  UTF8("utf-8", "UTF-8"),
  /** DOS programs and most BBSs. */
  CP437("cp437", "IBM437"),
  /** Older Linux and Windows programs. */
  LATIN1("latin-1", "ISO-8859-1");

  private final String label;
  private final Charset charset;

  Encoding(String label, String javaName) {
    this.label = label;
    charset = Charset.forName(javaName);
  }

  /**
   * Takes any of the usual spellings.
   *
   * @throws IllegalArgumentException with a message for the operator
   */
  public static Encoding parse(String text) {
    return switch (Ascii.toLowerCase(text).replaceAll("[-_ ]", "")) {
      case "utf8" -> UTF8;
      case "cp437", "ibm437", "437", "dos" -> CP437;
      case "latin1", "iso88591" -> LATIN1;
      default ->
          throw new IllegalArgumentException("'" + text + "' is not utf-8, cp437 or latin-1");
    };
  }

  /** Its name in the settings. */
  public String label() {
    return label;
  }

  /** For decoding. */
  public Charset charset() {
    return charset;
  }

  /** A character that the set lacks becomes a question mark. */
  public Bytes encode(String text) {
    return Bytes.copyOf(text.getBytes(charset));
  }
}
