package org.hostbin.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;

/** Turns lines in a Windows code page into UTF-8. A line that is UTF-8 already stays as it is. */
final class CodePageInput extends InputStream {
  /** Far more than a console lets anyone type. A longer line is converted in pieces. */
  private static final int MAX_LINE_BYTES = 64 * 1024;

  private final InputStream source;
  private final Charset codePage;
  private ByteArrayInputStream line = new ByteArrayInputStream(new byte[0]);

  CodePageInput(InputStream source, Charset codePage) {
    this.source = source;
    this.codePage = codePage;
  }

  @Override
  public int read() throws IOException {
    return unreadLine().read();
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    return length == 0 ? 0 : unreadLine().read(buffer, offset, length);
  }

  private ByteArrayInputStream unreadLine() throws IOException {
    if (line.available() == 0) {
      byte[] typed = readLine();
      line =
          new ByteArrayInputStream(
              Utf8.isWellFormed(typed) ? typed : new String(typed, codePage).getBytes(UTF_8));
    }
    return line;
  }

  private byte[] readLine() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int next = 0;
    while (next != '\n' && bytes.size() < MAX_LINE_BYTES && (next = source.read()) >= 0) {
      bytes.write(next);
    }
    return bytes.toByteArray();
  }
}
