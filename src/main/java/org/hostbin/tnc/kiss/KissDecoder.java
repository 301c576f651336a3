package org.hostbin.tnc.kiss;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;

/** Finds KISS frames in a stream. A frame that is visibly damaged is dropped; AX.25 repeats it. */
public final class KissDecoder {
  /** Room for the frames of modems that allow 2048 data bytes. */
  private static final int MAX_FRAME_BYTES = 2200;

  private final ByteArrayOutputStream content = new ByteArrayOutputStream();
  private boolean frameValid;
  private boolean escaped;
  private boolean takesEscapedC;

  /**
   * For the modem's end of the cable: it also takes an escaped letter C, as a Kenwood radio does.
   */
  public static KissDecoder ofModem() {
    KissDecoder decoder = new KissDecoder();
    decoder.takesEscapedC = true;
    return decoder;
  }

  /** Returns the frames that {@code bytes} complete. */
  public List<KissFrame> accept(Bytes bytes) {
    List<KissFrame> frames = new ArrayList<>();
    for (int i = 0; i < bytes.size(); i++) {
      if (bytes.at(i) == KissFrame.FEND) {
        end().ifPresent(frames::add);
      } else if (frameValid) {
        add(bytes.at(i));
      }
    }
    return frames;
  }

  private void add(int b) {
    if (escaped && takesEscapedC && b == 'C') {
      content.write(b);
    } else if (escaped) {
      frameValid = b == KissFrame.TFEND || b == KissFrame.TFESC;
      content.write(b == KissFrame.TFEND ? KissFrame.FEND : KissFrame.FESC);
    } else if (b != KissFrame.FESC) {
      content.write(b);
    }
    escaped = b == KissFrame.FESC;
    frameValid &= content.size() <= MAX_FRAME_BYTES;
  }

  private Optional<KissFrame> end() {
    Bytes frame = frameValid && !escaped ? Bytes.copyOf(content.toByteArray()) : Bytes.EMPTY;
    content.reset();
    frameValid = true;
    escaped = false;
    return frame.isEmpty()
        ? Optional.empty()
        : Optional.of(new KissFrame(frame.at(0) >> 4, frame.at(0) & 0x0f, frame.drop(1)));
  }
}
