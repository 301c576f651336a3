package org.hostbin.tnc.agw;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.jspecify.annotations.Nullable;

/**
 * Recognises an AGWPE server without transmitting. Write {@link #REQUEST} to the port, and give
 * what comes back to {@link #accept}. Dire Wolf can take a second to notice a new client.
 *
 * <p>Try this before anything else on a TCP port. Dire Wolf takes other bytes for a header with a
 * bad length, and then stops serving one of its three client slots until it is restarted.
 */
public final class AgwProbe {
  /**
   * Asks for the version and the radio ports. It holds no CR and no KISS frame mark, and a TNC in
   * host mode reads it as two unknown commands, so no other kind of TNC transmits it.
   */
  public static final Bytes REQUEST =
      request(AgwFrame.VERSION).concat(request(AgwFrame.RADIO_PORTS));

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

  /**
   * In host mode a plain header's zeros would be text for the unproto channel. The reserved bytes
   * are therefore set to say "a command of 33 bytes on channel 0, starting with a question mark".
   */
  private static Bytes request(char kind) {
    Bytes start = Bytes.of(0, 1, AgwFrame.HEADER_BYTES - 4, '?');
    return start.concat(AgwFrame.of(kind, Bytes.EMPTY).encode().drop(start.size()));
  }

  /** Takes bytes from the port. Returns the server once it has answered both questions. */
  public Optional<Server> accept(Bytes bytes) {
    decoder.accept(bytes).forEach(this::take);
    return server();
  }

  /** Whether the port has sent something that no AGWPE server would. */
  public boolean isSomethingElse() {
    return decoder.isBroken();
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
