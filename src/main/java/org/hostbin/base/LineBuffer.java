package org.hostbin.base;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;

/** Joins pieces into lines. CR, LF and CR LF each end one line, however they are cut up. */
public final class LineBuffer {
  /** A longer line is broken, so that a peer that never ends one cannot fill the memory. */
  public static final int MAX_LINE_BYTES = 1024;

  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private boolean afterCarriageReturn;

  /** Returns the lines that {@code piece} completes, without their endings. */
  public List<Bytes> add(Bytes piece) {
    List<Bytes> lines = new ArrayList<>();
    for (int i = 0; i < piece.size(); i++) {
      int b = piece.at(i);
      if (b == '\r' || (b == '\n' && !afterCarriageReturn)) {
        lines.add(takeUnfinished());
      } else if (b != '\n') {
        line.write(b);
        if (line.size() == MAX_LINE_BYTES) {
          lines.add(takeUnfinished());
        }
      }
      afterCarriageReturn = b == '\r';
    }
    return lines;
  }

  /** The line that has begun and not ended. */
  public Bytes unfinished() {
    return Bytes.copyOf(line.toByteArray());
  }

  /** Removes and returns the line that has begun and not ended. */
  public Bytes takeUnfinished() {
    Bytes unfinished = unfinished();
    line.reset();
    return unfinished;
  }
}
