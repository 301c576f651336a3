package org.hostbin.protocol.bin;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.CorruptStreamException;

/**
 * Separates chat from data in an extended transfer, where frame boundaries mean nothing. {@code
 * SP\-} anywhere starts a line that ends in CR. An empty line stands for those four bytes as data,
 * and the line {@code #ABORT#} aborts.
 */
final class ChatEscapes {
  static final Bytes LITERAL = BinSyntax.CHAT_PREFIX.concat(BinSyntax.CR);
  static final Bytes ABORT_LINE = Bytes.ofLatin1("#ABORT#");

  /**
   * Ends a checked stream, so that the receiver notices if bytes were lost after the last check.
   */
  static final Bytes END_LINE = Bytes.ofLatin1("#END#");

  private static final int MAX_LINE_BYTES = 4096;

  /** One run of data, or one line without its marker and CR. */
  record Piece(boolean isLine, Bytes bytes) {
    boolean isAbort() {
      return isLine && bytes.equals(ABORT_LINE);
    }

    boolean isChat(boolean inCheckedStream) {
      return isLine && !isAbort() && !(inCheckedStream && bytes.equals(END_LINE));
    }
  }

  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private int matched;

  static Bytes line(Bytes text) {
    return BinSyntax.CHAT_PREFIX.concat(text).concat(BinSyntax.CR);
  }

  /** A typed line. A space goes before one that would be taken for a line of the protocol. */
  static Bytes chat(Bytes typed) {
    boolean isReserved =
        typed.isEmpty()
            || typed.equals(ABORT_LINE)
            || typed.equals(END_LINE)
            || typed.startsWith(OpeningLine.KEYWORD);
    return line(isReserved ? Bytes.of(' ').concat(typed) : typed);
  }

  List<Piece> read(Bytes frame) throws CorruptStreamException {
    List<Piece> pieces = new ArrayList<>();
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (int i = 0; i < frame.size(); i++) {
      int b = frame.at(i);
      if (matched < BinSyntax.CHAT_PREFIX.size()) {
        match(b, data);
      } else if (b != '\r') {
        line.write(b);
      } else if (line.size() == 0) {
        data.writeBytes(takeHeldBack().toArray());
      } else {
        pieces.add(new Piece(false, drain(data)));
        pieces.add(new Piece(true, drain(line)));
        matched = 0;
      }
    }
    if (line.size() > MAX_LINE_BYTES) {
      throw new CorruptStreamException();
    }
    pieces.add(new Piece(false, drain(data)));
    return pieces;
  }

  /** No suffix of {@code SP\-} is also a prefix of it, so a mismatch needs no backtracking. */
  private void match(int b, ByteArrayOutputStream data) {
    if (matched > 0 && b != BinSyntax.CHAT_PREFIX.at(matched)) {
      data.writeBytes(takeHeldBack().toArray());
    }
    if (b == BinSyntax.CHAT_PREFIX.at(matched)) {
      matched++;
    } else {
      data.write(b);
    }
  }

  /** Removes and returns what was held back: a possible start of {@code SP\-}, or of a line. */
  Bytes takeHeldBack() {
    Bytes held = BinSyntax.CHAT_PREFIX.take(matched);
    matched = 0;
    return held.concat(drain(line));
  }

  private static Bytes drain(ByteArrayOutputStream buffer) {
    Bytes bytes = Bytes.copyOf(buffer.toByteArray());
    buffer.reset();
    return bytes;
  }
}
