package org.hostbin.tnc.direct;

import java.io.ByteArrayOutputStream;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.port.Port;

/**
 * Makes a telnet connection carry any bytes (RFC 854). The byte FF begins a command, so in data it
 * is doubled. Line ends are left alone, since they may be part of a file.
 */
public final class TelnetPort implements Port {
  private static final int COMMAND = 0xff;
  private static final int DONT = 0xfe;
  private static final int DO = 0xfd;
  private static final int WONT = 0xfc;
  private static final int WILL = 0xfb;
  private static final int SUBNEGOTIATION = 0xfa;
  private static final int SUBNEGOTIATION_END = 0xf0;

  private enum State {
    DATA,
    AFTER_FF,
    OPTION,
    SUBNEGOTIATION,
    SUBNEGOTIATION_AFTER_FF
  }

  private final Port port;
  private State state = State.DATA;
  private boolean isRaw;

  public TelnetPort(Port port) {
    this.port = port;
  }

  void stopEscaping() {
    isRaw = true;
  }

  private static boolean isOptionVerb(int b) {
    return b == WILL || b == WONT || b == DO || b == DONT;
  }

  @Override
  public String name() {
    return port.name();
  }

  @Override
  public void start(Receiver receiver) {
    port.start(
        new Receiver() {
          @Override
          public void received(Bytes bytes) {
            Bytes data = isRaw ? bytes : decode(bytes);
            if (!data.isEmpty()) {
              receiver.received(data);
            }
          }

          @Override
          public void lost(String reason, boolean orderly) {
            receiver.lost(reason, orderly);
          }
        });
  }

  /** Options get no answer: no BBS waits for one, and some would take it for the callsign. */
  private Bytes decode(Bytes bytes) {
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (int i = 0; i < bytes.size(); i++) {
      int b = bytes.at(i);
      if (b == COMMAND ? state == State.AFTER_FF : state == State.DATA) {
        data.write(b);
      }
      state = next(b);
    }
    return Bytes.copyOf(data.toByteArray());
  }

  private State next(int b) {
    return switch (state) {
      case DATA -> b == COMMAND ? State.AFTER_FF : State.DATA;
      case AFTER_FF ->
          b == SUBNEGOTIATION ? State.SUBNEGOTIATION : isOptionVerb(b) ? State.OPTION : State.DATA;
      case OPTION -> State.DATA;
      case SUBNEGOTIATION -> b == COMMAND ? State.SUBNEGOTIATION_AFTER_FF : State.SUBNEGOTIATION;
      case SUBNEGOTIATION_AFTER_FF -> b == SUBNEGOTIATION_END ? State.DATA : State.SUBNEGOTIATION;
    };
  }

  @Override
  public void write(Bytes bytes, Runnable written) {
    port.write(
        isRaw ? bytes : Bytes.ofLatin1(bytes.latin1().replace("\u00ff", "\u00ff\u00ff")), written);
  }

  @Override
  public void finish(Runnable finished) {
    port.finish(finished);
  }

  @Override
  public void close() {
    port.close();
  }
}
