package org.hostbin.tnc;

import com.google.common.base.Ascii;

/** Which version of AX.25 hostbin's own link layer speaks with a station. */
public enum Ax25Version {
  /** 2.2 if the station has it, and otherwise 2.0. */
  AUTO,
  /** Calls with 2.0, and makes a caller that tries 2.2 fall back. */
  V2_0,
  /** Calls with 2.2 only. */
  V2_2;

  /** Reads a setting. Throws {@link IllegalArgumentException} with a message for the operator. */
  public static Ax25Version parse(String text) {
    return switch (Ascii.toLowerCase(text.strip())) {
      case "auto" -> AUTO;
      case "2.0" -> V2_0;
      case "2.2" -> V2_2;
      default -> throw new IllegalArgumentException("'" + text + "' is not one of auto, 2.0, 2.2");
    };
  }
}
