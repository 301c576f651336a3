package org.hostbin.terminal;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import org.hostbin.data.Bytes;
import org.hostbin.data.Encoding;

/**
 * Turns frames into text in which every line ends in LF, wherever the frames were cut. A byte that
 * is not valid UTF-8 is read as the umlaut it would be in CP437 or Latin-1.
 */
final class StreamDecoder {
  /** Latin-1 has only controls below this, where CP437 has its umlauts. */
  private static final int FIRST_LATIN_1_LETTER = 0xa0;

  private final CharsetDecoder decoder;
  private Bytes unfinished = Bytes.EMPTY;
  private boolean afterCarriageReturn;

  StreamDecoder(Encoding encoding) {
    decoder = encoding.charset().newDecoder();
  }

  /** Decodes bytes that no later frame continues, such as a chat line or a monitored frame. */
  static String decodeWhole(Encoding encoding, Bytes bytes) {
    return new StreamDecoder(encoding).decode(bytes, true);
  }

  String decode(Bytes frame) {
    return decode(frame, false);
  }

  private String decode(Bytes frame, boolean isLast) {
    Bytes bytes = unfinished.concat(frame);
    ByteBuffer in = ByteBuffer.wrap(bytes.toArray());
    CharBuffer out = CharBuffer.allocate(bytes.size());
    while (decoder.reset().decode(in, out, isLast).isError()) {
      byte stray = in.get();
      Encoding guess = (stray & 0xff) < FIRST_LATIN_1_LETTER ? Encoding.CP437 : Encoding.LATIN1;
      out.put(new String(new byte[] {stray}, guess.charset()));
    }
    unfinished = bytes.drop(in.position());
    return unifyLineEnds(out.flip().toString());
  }

  private String unifyLineEnds(String text) {
    String rest = afterCarriageReturn && text.startsWith("\n") ? text.substring(1) : text;
    afterCarriageReturn = text.isEmpty() ? afterCarriageReturn : text.endsWith("\r");
    return rest.replace("\r\n", "\n").replace('\r', '\n');
  }
}
