package org.hostbin.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.IntPredicate;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** The text mode of the MacBinary proposal, and the padding that XMODEM leaves behind. */
public final class TextMode {
  public static final int PIECE_BYTES = 16 * 1024;

  private static final int CONTROL_Z = 0x1a;
  private static final int LARGEST_BLOCK = 1024;

  private TextMode() {}

  /** Writes the first {@code length} bytes with {@code lineEnd} for each CR, LF or CR LF. */
  public static void convert(FileBytes text, long length, String lineEnd, OutputStream out)
      throws IOException {
    boolean afterCarriageReturn = false;
    for (long position = 0; position < length; position += PIECE_BYTES) {
      String piece = text.read(position, (int) Math.min(PIECE_BYTES, length - position)).latin1();
      String fresh = afterCarriageReturn && piece.startsWith("\n") ? piece.substring(1) : piece;
      out.write(fresh.replaceAll("\r\n|\r|\n", lineEnd).getBytes(ISO_8859_1));
      afterCarriageReturn = piece.endsWith("\r");
    }
  }

  /**
   * The length of a text as it was received. On CP/M it ends at the first Ctrl-Z, and the rest of
   * the block is whatever was in memory. A Macintosh fills the last block with zeros. A Ctrl-Z
   * before the last block is kept, so that one stray byte cannot cost most of a file.
   */
  public static long textLength(FileBytes text) throws IOException {
    int count = (int) Math.min(LARGEST_BLOCK, text.size());
    long start = text.size() - count;
    int end = text.read(start, count).latin1().indexOf(CONTROL_Z);
    return lengthWithout(end < 0 ? text : FileViews.slice(text, 0, start + end), b -> b == 0);
  }

  /** The length without the Ctrl-Z that fill the last block, and any that the file ended in. */
  public static long unpaddedLength(FileBytes content) throws IOException {
    return lengthWithout(content, b -> b == CONTROL_Z);
  }

  private static long lengthWithout(FileBytes content, IntPredicate isFiller) throws IOException {
    int count = (int) Math.min(LARGEST_BLOCK, content.size());
    Bytes tail = content.read(content.size() - count, count);
    int kept = count;
    while (kept > 0 && isFiller.test(tail.at(kept - 1))) {
      kept--;
    }
    return content.size() - count + kept;
  }
}
