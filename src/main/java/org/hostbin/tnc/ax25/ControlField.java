package org.hostbin.tnc.ax25;

import java.util.List;

/** The control byte of an AX.25 2.0 frame, with sequence numbers modulo 8. */
public record ControlField(int bits) {
  private static final int POLL_FINAL = 0x10;

  private static final List<FrameType> TYPES = List.of(FrameType.values());

  public static ControlField unnumbered(FrameType type, boolean pollFinal) {
    return new ControlField(type.pattern | (pollFinal ? POLL_FINAL : 0));
  }

  public static ControlField supervisory(FrameType type, int nr, boolean pollFinal) {
    return new ControlField(unnumbered(type, pollFinal).bits | nr << 5);
  }

  public static ControlField information(int ns, int nr) {
    return new ControlField(nr << 5 | ns << 1);
  }

  public ControlField withPoll() {
    return new ControlField(bits | POLL_FINAL);
  }

  public FrameType type() {
    int pattern = (bits & 1) == 0 ? 0 : bits & (hasNr() ? 0x0f : ~POLL_FINAL);
    return TYPES.stream().filter(t -> t.pattern == pattern).findFirst().orElse(FrameType.UNKNOWN);
  }

  /** True for I and S frames. */
  public boolean hasNr() {
    return (bits & 3) != 3;
  }

  public boolean hasPid() {
    return type() == FrameType.I || type() == FrameType.UI;
  }

  public boolean pollFinal() {
    return (bits & POLL_FINAL) != 0;
  }

  public int nr() {
    return bits >> 5;
  }

  public int ns() {
    return bits >> 1 & 7;
  }
}
