package org.hostbin.tnc.identify;

import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.kiss.KissDecoder;
import org.hostbin.tnc.kiss.KissFrame;

/** Keeps what a port has sent, and says what it is if it is not in host mode. */
final class PortAnswers {
  /** Enough for a start-up banner and the echo of all that is sent. */
  private static final int MAX_KEPT_BYTES = 2048;

  private static final int MAX_STATIONS = 8;
  private static final int SAMPLE_BYTES = 40;

  /** Dire Wolf's KISS port answers each CR outside a frame with this, and echoes nothing. */
  private static final String DIRE_WOLF_PROMPT = "\r\ncmd:";

  private final KissDecoder decoder = new KissDecoder();
  private final List<Callsign> stations = new ArrayList<>();
  private Bytes kept = Bytes.EMPTY;
  private int frames;

  void add(Bytes bytes) {
    kept = kept.concat(bytes).take(MAX_KEPT_BYTES);
    for (KissFrame frame : decoder.accept(bytes)) {
      if (frame.command() == KissFrame.DATA) {
        Frame.decode(frame.data()).ifPresent(this::heard);
      }
    }
  }

  private void heard(Frame frame) {
    frames++;
    if (stations.size() < MAX_STATIONS && !stations.contains(frame.source())) {
      stations.add(frame.source());
    }
  }

  Identity conclusion() {
    String text = kept.latin1();
    if (text.isEmpty()) {
      return new Identity.Silent();
    } else if (frames > 0 || text.replace(DIRE_WOLF_PROMPT, "").isEmpty()) {
      return new Identity.Kiss(frames, List.copyOf(stations));
    } else if (text.contains("cmd:")) {
      return new Identity.CommandPrompt();
    }
    String words = text.replaceAll("[^!-~]+", " ").strip();
    return new Identity.Unknown(words.substring(0, Math.min(words.length(), SAMPLE_BYTES)));
  }
}
