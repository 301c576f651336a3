package org.hostbin.tnc.agw;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Strings;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.base.Secrets;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.port.PortAddress;

/**
 * How an AGWPE server is used.
 *
 * @param radioPort which of the server's radios, from 0
 * @param bitrate the speed on the air, if it is set; needed only if the server cannot count frames
 */
public record AgwSettings(int radioPort, OptionalInt bitrate, Optional<Login> login) {
  /** What a server may ask of programs on other computers. */
  public record Login(String user, String password) {
    private static final int FIELD_BYTES = 255;

    /** The longest request in host mode: three bytes of header and 256 of text. */
    private static final int MAX_COMMAND_BYTES = 259;

    /** Returns a user name or password that fits its field. The error does not quote it. */
    public static String requireValid(String text) {
      checkArgument(
          text.matches("[\\x20-\\xff]*") && text.length() < FIELD_BYTES,
          "it must be up to 254 Latin-1 characters on one line");
      return text;
    }

    /** The login request. {@code secrets} learns what a trace must leave out of it. */
    Bytes request(Secrets secrets) {
      return hidden(plainRequest(), secrets);
    }

    /**
     * The request for a port that has not shown what it is. A TNC in host mode would transmit the
     * padding and the password as text, so reserved bytes and bytes of the padding are set to make
     * three unknown commands of it. A name or password that reaches those bytes stays as it is.
     */
    Bytes requestToUnknownPort(Secrets secrets) {
      Bytes request = plainRequest();
      for (int at = 0; at < request.size() && request.at(at) == 0; at += MAX_COMMAND_BYTES) {
        Bytes start = AgwProbe.unknownCommand(0, Math.min(MAX_COMMAND_BYTES, request.size() - at));
        request = request.take(at).concat(start).concat(request.drop(at + start.size()));
      }
      return hidden(request, secrets);
    }

    private Bytes plainRequest() {
      return AgwFrame.of(AgwFrame.LOGIN, field(user).concat(field(password))).encode();
    }

    private Bytes hidden(Bytes request, Secrets secrets) {
      // With its padding first, which would otherwise give the length away.
      secrets.add(request.drop(request.size() - FIELD_BYTES));
      secrets.add(Bytes.ofLatin1(password));
      return request;
    }

    private static Bytes field(String text) {
      return Bytes.ofLatin1(Strings.padEnd(text, FIELD_BYTES, '\0'));
    }

    @Override
    public String toString() {
      return "login as " + user;
    }
  }

  /** Throws {@link IllegalArgumentException}, with a message for the operator, unless it is TCP. */
  public void requireUsable(PortAddress address) {
    if (address instanceof PortAddress.Serial serial) {
      throw new IllegalArgumentException(
          "an AGWPE server is reached over TCP, not on '%s'. Its port is usually tcp://localhost:8000."
              .formatted(serial.device()));
    }
  }
}
