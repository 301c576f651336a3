package org.hostbin.protocol.model.independent;

import java.nio.charset.StandardCharsets;

/** Sections 5 and 7 of extension.md: the bytes of the segments, without lines and checks. */
final class SegmentBytes {
  /** What {@link #next} gives for the ending of a checked stream. */
  static final int END_LINE = -1;

  private static final String ESCAPE = "SP\\-";
  private static final int CHECK_EVERY = 2048;

  private final String stream;
  private final boolean checked;
  private int position;
  private int escapeBytesLeft;
  private int counted;
  private int crc = 0xFFFF;

  /** The opening ends just before {@code start}. */
  SegmentBytes(byte[] stream, int start, boolean checked) {
    this.stream = new String(stream, StandardCharsets.ISO_8859_1);
    this.position = start;
    this.checked = checked;
  }

  /** Gives the next counted byte, or {@link #END_LINE}. */
  int next() {
    int v = nextUnescaped();
    if (checked && v != END_LINE && counted > 0 && counted % CHECK_EVERY == 0) {
      if (v * 256 + required(nextUnescaped()) != crc) {
        throw new IllegalArgumentException("wrong check after " + counted + " bytes");
      }
      v = required(nextUnescaped());
    }
    if (v != END_LINE) {
      count(v);
    }
    return v;
  }

  byte[] nextBytes(int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) required(next());
    }
    return bytes;
  }

  /** Reads a big-endian number. */
  int nextNumber(int length) {
    int number = 0;
    for (byte b : nextBytes(length)) {
      number = number * 256 + (b & 255);
    }
    return number;
  }

  private static int required(int v) {
    if (v == END_LINE) {
      throw new IllegalArgumentException("the ending comes too early");
    }
    return v;
  }

  private void count(int v) {
    counted++;
    crc ^= v << 8;
    for (int i = 0; i < 8; i++) {
      crc = ((crc << 1) ^ (crc >= 0x8000 ? 0x1021 : 0)) & 0xFFFF;
    }
  }

  private int nextUnescaped() {
    while (escapeBytesLeft == 0 && stream.startsWith(ESCAPE, position)) {
      String line = takeLine();
      if (line.isEmpty()) {
        escapeBytesLeft = ESCAPE.length();
      } else if (line.equals("#ABORT#")) {
        throw new IllegalArgumentException("the sender aborted");
      } else if (checked && line.equals("#END#")) {
        return END_LINE;
      }
    }
    if (escapeBytesLeft > 0) {
      return ESCAPE.charAt(ESCAPE.length() - escapeBytesLeft--);
    }
    if (position == stream.length()) {
      throw new IllegalArgumentException("the ending is missing");
    }
    return stream.charAt(position++);
  }

  private String takeLine() {
    int start = position + ESCAPE.length();
    int end = stream.indexOf('\r', start);
    if (end < 0) {
      throw new IllegalArgumentException("the ending is missing: the stream stops inside a line");
    }
    position = end + 1;
    return stream.substring(start, end);
  }
}
