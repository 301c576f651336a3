package org.hostbin.tnc.port;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a port is: a serial device or a TCP server. */
public sealed interface PortAddress {
  /** A serial device, or a pty. */
  record Serial(String device, SerialLine line) implements PortAddress {
    @Override
    public String toString() {
      return device + " at " + line.baud() + " baud";
    }
  }

  /** A server that passes the bytes on unchanged. */
  record Tcp(String host, int port) implements PortAddress {
    private static final Pattern URL =
        Pattern.compile("(?i)tcp://([^\\s:/]+|\\[[0-9a-f:.]+]):(\\d{1,5})/?");

    @Override
    public String toString() {
      return "tcp://" + host + ":" + port;
    }
  }

  /**
   * Reads {@code tcp://HOST:PORT}, or takes the text as a device.
   *
   * @throws IllegalArgumentException with a message for the person who wrote it
   */
  static PortAddress parse(String text, SerialLine line) {
    Matcher url = Tcp.URL.matcher(text);
    if (url.matches()) {
      int port = Integer.parseInt(url.group(2));
      checkArgument(port >= 1 && port <= 65535, "'%s': a TCP port is from 1 to 65535", text);
      return new Tcp(url.group(1), port);
    }
    checkArgument(
        !text.isBlank() && !text.matches("(?i)tcp:.*|.*://.*|[\\w.-]+:\\d+"),
        "'%s' is not a port: give a device such as /dev/ttyUSB0 or COM3, or tcp://HOST:PORT",
        text);
    // DOS programs write it with a colon.
    boolean isComPort = text.matches("(?i)COM\\d+:?");
    return new Serial(isComPort ? Ascii.toUpperCase(text).replace(":", "") : text, line);
  }
}
