package org.hostbin.tnc.ax25;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;

/**
 * Picks the plain data out of a link's I frames by their protocol identifier (PID). It joins {@link
 * Segments}, and drops the frames of other protocols, such as NET/ROM or IP, which may share a link
 * with a file.
 */
public final class PlainDataFilter {
  /** The most segments that the format allows, at the usual frame size. */
  private static final int MAX_JOINED_BYTES = 128 * Frame.MAX_INFO_BYTES;

  private final Consumer<Bytes> onData;
  private final Consumer<String> onDataLost;
  private final ByteArrayOutputStream joined = new ByteArrayOutputStream();
  private int segmentsToCome;
  private boolean joiningPlainData;

  /** {@code onDataLost} is told why, when segments do not add up to a frame. */
  public PlainDataFilter(Consumer<Bytes> onData, Consumer<String> onDataLost) {
    this.onData = onData;
    this.onDataLost = onDataLost;
  }

  public void accept(int pid, Bytes info) {
    if (info.isEmpty()) {
      return;
    } else if (pid == Segments.PID) {
      acceptSegment(info);
    } else if (pid == Frame.PID_NO_LAYER_3) {
      abandonUnfinishedFrame();
      onData.accept(info);
    }
  }

  /** For when the peer is known to send the unfinished frame again from its start. */
  void discardUnfinishedFrame() {
    joined.reset();
    segmentsToCome = 0;
    joiningPlainData = false;
  }

  private void acceptSegment(Bytes segment) {
    int toCome = segment.at(0) & ~Segments.FIRST;
    Bytes data = segment.drop(1);
    if (segment.at(0) >= Segments.FIRST && !data.isEmpty()) {
      abandonUnfinishedFrame();
      joiningPlainData = data.at(0) == Frame.PID_NO_LAYER_3;
      data = data.drop(1);
    } else if (toCome != segmentsToCome - 1 || segment.at(0) >= Segments.FIRST) {
      discardUnfinishedFrame();
      onDataLost.accept("a segment came out of order");
      return;
    }
    segmentsToCome = toCome;
    if (joiningPlainData) {
      join(data);
    }
  }

  private void join(Bytes data) {
    joined.writeBytes(data.toArray());
    if (joined.size() > MAX_JOINED_BYTES) {
      joined.reset();
      joiningPlainData = false;
      onDataLost.accept("a segmented frame was longer than 32 KB");
    } else if (segmentsToCome == 0) {
      Bytes whole = Bytes.copyOf(joined.toByteArray());
      discardUnfinishedFrame();
      accept(Frame.PID_NO_LAYER_3, whole);
    }
  }

  private void abandonUnfinishedFrame() {
    if (joiningPlainData) {
      discardUnfinishedFrame();
      onDataLost.accept("a segmented frame was left unfinished");
    }
  }
}
