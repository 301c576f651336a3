package org.hostbin.tnc.agw;

import com.google.common.base.Splitter;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.jspecify.annotations.Nullable;

/**
 * Recognises an AGWPE server without transmitting. Write {@link #REQUEST} to the port, and give
 * what comes back to {@link #accept}.
 *
 * <p>Try this before anything else on a TCP port. Dire Wolf takes other bytes for a header with a
 * bad length, and then stops serving one of its three client slots until it is restarted.
 */
public final class AgwProbe {
  /**
   * Asks for the version, and must be the first thing sent. The radio port in its first byte plays
   * no part for a server. A KISS modem reads that byte as the type of a frame, where 00 would be
   * data to transmit and 18 means nothing.
   */
  public static final Bytes VERSION_REQUEST = request(0x18, AgwFrame.VERSION);

  public static final Bytes RADIO_PORTS_REQUEST = request(0, AgwFrame.RADIO_PORTS);

  /**
   * Both questions. They hold no CR and no KISS frame mark, and a TNC in host mode reads them as
   * two unknown commands, so no other kind of TNC transmits them.
   */
  public static final Bytes REQUEST = VERSION_REQUEST.concat(RADIO_PORTS_REQUEST);

  /** How long to wait for the version. Dire Wolf looks for a new client once a second. */
  public static final Duration VERSION_TIMEOUT = Duration.ofMillis(1500);

  /**
   * What a server says of itself, made safe to print.
   *
   * @param version such as {@code 2005.127}, which is what Dire Wolf says; LinBPQ says {@code
   *     2003.999}
   * @param radioPorts the server's descriptions, such as {@code Port1 first soundcard mono}. Its
   *     {@code Port1} is radio port 0
   */
  public record Server(String version, List<String> radioPorts) {}

  private final AgwDecoder decoder = new AgwDecoder();
  private @Nullable String version;
  private @Nullable List<String> radioPorts;

  /** In host mode a plain header's zeros would be text for the unproto channel. */
  private static Bytes request(int radioPort, char kind) {
    Bytes start = unknownCommand(radioPort, AgwFrame.HEADER_BYTES);
    return start.concat(AgwFrame.of(kind, Bytes.EMPTY).encode().drop(start.size()));
  }

  /**
   * The four bytes that make a TNC in host mode read {@code totalBytes}, these included, as one
   * command that starts with a question mark. In a header, the last three are reserved bytes.
   */
  static Bytes unknownCommand(int channel, int totalBytes) {
    return Bytes.of(channel, 1, totalBytes - 4, '?');
  }

  /** Takes bytes from the port. Returns the server once it has answered both questions. */
  public Optional<Server> accept(Bytes bytes) {
    decoder.accept(bytes).forEach(this::take);
    return server();
  }

  boolean hasVersion() {
    return version != null;
  }

  void take(AgwFrame frame) {
    Bytes data = frame.data();
    if (frame.kind() == AgwFrame.VERSION && data.size() >= 8) {
      version = data.littleEndian(0, 2) + "." + data.littleEndian(4, 2);
    } else if (frame.kind() == AgwFrame.RADIO_PORTS) {
      // The first field is the number of ports. Dire Wolf also lists those that it does not have.
      radioPorts =
          Splitter.on(';')
              .trimResults()
              .omitEmptyStrings()
              .splitToStream(frame.text())
              .skip(1)
              .filter(port -> !port.endsWith("INVALID CHANNEL"))
              .map(Text::printable)
              .toList();
    }
  }

  Optional<Server> server() {
    return version == null || radioPorts == null
        ? Optional.empty()
        : Optional.of(new Server(version, radioPorts));
  }
}
