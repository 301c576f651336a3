package org.hostbin.tnc.ax25;

import java.util.List;
import org.hostbin.data.Bytes;

/**
 * The control field of an AX.25 frame. It is one byte, except in the I and S frames of a link that
 * counts modulo 128. Those are {@code extended}: their second byte, the high byte of {@code bits},
 * holds N(R) and the poll bit.
 */
public record ControlField(int bits, boolean extended) {
  private static final int POLL_FINAL = 0x10;
  private static final int EXTENDED_POLL_FINAL = 0x100;
  private static final List<FrameType> TYPES = List.of(FrameType.values());

  public ControlField(int bits) {
    this(bits, false);
  }

  public static ControlField unnumbered(FrameType type, boolean pollFinal) {
    return new ControlField(type.pattern | (pollFinal ? POLL_FINAL : 0));
  }

  public static ControlField supervisory(FrameType type, int nr, boolean pollFinal) {
    return supervisory(type, nr, pollFinal, false);
  }

  public static ControlField supervisory(
      FrameType type, int nr, boolean pollFinal, boolean extended) {
    ControlField control = new ControlField(type.pattern | nr << (extended ? 9 : 5), extended);
    return pollFinal ? control.withPoll() : control;
  }

  public static ControlField information(int ns, int nr) {
    return information(ns, nr, false);
  }

  public static ControlField information(int ns, int nr, boolean extended) {
    return new ControlField(nr << (extended ? 9 : 5) | ns << 1, extended);
  }

  public ControlField withPoll() {
    return new ControlField(bits | pollFinalBit(), extended);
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
    return (bits & pollFinalBit()) != 0;
  }

  private int pollFinalBit() {
    return extended ? EXTENDED_POLL_FINAL : POLL_FINAL;
  }

  public int nr() {
    return bits >> (extended ? 9 : 5);
  }

  public int ns() {
    return bits >> 1 & (extended ? 0x7f : 7);
  }

  Bytes encode() {
    return extended ? Bytes.of(bits & 0xff, bits >> 8) : Bytes.of(bits);
  }
}
