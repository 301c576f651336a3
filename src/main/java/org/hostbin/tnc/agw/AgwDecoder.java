package org.hostbin.tnc.agw;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;

/**
 * Finds AGWPE frames in a stream, and holds at most one unfinished frame. Nothing marks the start
 * of a frame, so after a bad header the rest of the stream is of no use.
 */
public final class AgwDecoder {
  private Bytes unfinished = Bytes.EMPTY;
  private boolean broken;

  /** Returns the frames that {@code bytes} complete, up to the first bad header. */
  public List<AgwFrame> accept(Bytes bytes) {
    List<AgwFrame> frames = new ArrayList<>();
    Bytes input = broken ? Bytes.EMPTY : unfinished.concat(bytes);
    int start = 0;
    while (input.size() - start >= AgwFrame.HEADER_BYTES) {
      int dataStart = start + AgwFrame.HEADER_BYTES;
      Bytes header = input.slice(start, dataStart);
      broken = !AgwFrame.isHeader(header);
      if (broken || input.size() - dataStart < AgwFrame.dataLength(header)) {
        break;
      }
      start = dataStart + (int) AgwFrame.dataLength(header);
      frames.add(AgwFrame.decode(header, input.slice(dataStart, start)));
    }
    unfinished = broken ? Bytes.EMPTY : input.drop(start);
    return frames;
  }

  /** Whether something other than a frame has come. This never turns false again. */
  public boolean isBroken() {
    return broken;
  }
}
