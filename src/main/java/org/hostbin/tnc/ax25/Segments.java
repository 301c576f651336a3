package org.hostbin.tnc.ax25;

import com.google.common.math.IntMath;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;

/**
 * AX.25 2.2 segmentation, which carries one long frame in several short ones with PID 08. Each
 * starts with a byte that counts the segments still to come. In the first, that byte has its top
 * bit set and is followed by the PID of the whole.
 */
final class Segments {
  static final int PID = 0x08;
  static final int FIRST = 0x80;

  private Segments() {}

  /** Cuts plain data into segments of about equal size, none longer than {@code maxBytes}. */
  static List<Bytes> cut(Bytes data, int maxBytes) {
    Bytes whole = Bytes.of(Frame.PID_NO_LAYER_3).concat(data);
    int count = IntMath.divide(whole.size(), maxBytes - 1, RoundingMode.UP);
    List<Bytes> pieces = whole.split(IntMath.divide(whole.size(), count, RoundingMode.UP));
    List<Bytes> segments = new ArrayList<>();
    for (Bytes piece : pieces) {
      int toCome = pieces.size() - 1 - segments.size();
      segments.add(Bytes.of((segments.isEmpty() ? FIRST : 0) | toCome).concat(piece));
    }
    return segments;
  }
}
