package org.hostbin.protocol.xmodem;

import java.io.IOException;
import org.hostbin.base.Crc16;
import org.hostbin.container.ContainerException;
import org.hostbin.container.MacBinary;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.Macs;

/** Blocks, built apart from the code under test. */
final class Wire {
  static final String EOT = "\4";
  static final String ACK = "\6";
  static final String NAK = "\25";
  static final String CAN = "\30";

  private Wire() {}

  /** 128 bytes, or 1024, of one letter. */
  static String data(char letter) {
    return String.valueOf(letter).repeat(Character.isUpperCase(letter) ? 1024 : 128);
  }

  static String withCrc(int number, String data) {
    int crc = Crc16.XMODEM.of(Content.text(data));
    return start(number, data) + (char) (crc >> 8) + (char) (crc & 0xff);
  }

  static String withSum(int number, String data) {
    return start(number, data) + (char) (data.chars().sum() % 256);
  }

  private static String start(int number, String data) {
    return (data.length() == 128 ? "\1" : "\2")
        + (char) (number % 256)
        + (char) (255 - number % 256)
        + data;
  }

  /** MacBinary II with forks of {@code d} and {@code r}. */
  static Bytes macBinary(int dataBytes, int resourceBytes) {
    try {
      return MacBinary.write(
              Macs.file("Two Forks", "d".repeat(dataBytes), "r".repeat(resourceBytes))
                  .withoutExtras(),
              2,
              warning -> {})
          .readAll();
    } catch (IOException | ContainerException failure) {
      throw new AssertionError(failure);
    }
  }
}
