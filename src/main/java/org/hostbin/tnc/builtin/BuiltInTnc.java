package org.hostbin.tnc.builtin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.RequestDecoder;
import org.hostbin.tnc.port.Port;
import org.jspecify.annotations.Nullable;

/**
 * The built-in TNC: an AX.25 link layer behind WA8DED host mode. Like a real one it starts in
 * terminal mode and keeps its links, settings and half-read requests when the host goes away.
 */
public final class BuiltInTnc {
  private final LinkMultiplexer multiplexer;
  private final CommandInterpreter interpreter;
  private final CrcResponder crcResponder;
  private final RequestDecoder requestDecoder = new RequestDecoder();
  private final TerminalModeInput terminalInput = new TerminalModeInput(this::echo);
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private @Nullable Port host;

  /** The radio, and every port plugged in later, must belong to {@code scheduler}. */
  public BuiltInTnc(TncModel model, Radio radio, Scheduler scheduler) {
    multiplexer = new LinkMultiplexer(model, radio, scheduler, this::printUnlessInHostMode);
    interpreter = new CommandInterpreter(multiplexer);
    crcResponder = new CrcResponder(interpreter::execute);
  }

  public boolean hasHost() {
    return host != null;
  }

  /** Serves a host on {@code port}, in place of any earlier one. */
  public void plugIn(Port port) {
    if (host != null) {
      host.close();
    }
    host = port;
    port.start(
        new Port.Receiver() {
          @Override
          public void received(Bytes bytes) {
            for (int i = 0; i < bytes.size(); i++) {
              accept(bytes.at(i));
            }
            flush();
          }

          @Override
          public void lost(String reason, boolean orderly) {
            port.close();
            host = null;
          }
        });
  }

  private void accept(int b) {
    if (interpreter.isInCrcHostMode()) {
      output.writeBytes(crcResponder.accept(b).toArray());
    } else if (interpreter.isInHostMode()) {
      requestDecoder
          .accept(b)
          .map(interpreter::execute)
          .ifPresent(reply -> output.writeBytes(reply.encode().toArray()));
    } else {
      terminalInput
          .accept(b)
          .map(interpreter::execute)
          .filter(reply -> reply.code() != Reply.Code.DONE)
          .ifPresent(reply -> print("* " + reply.text() + " *\r\n"));
    }
  }

  private void echo(String text) {
    if (multiplexer.settings.get(Parameter.ECHO) == 1) {
      print(text);
    }
  }

  private boolean printUnlessInHostMode(String message) {
    if (interpreter.isInHostMode()) {
      return false;
    }
    print("\r\n" + message + "\r\n");
    flush();
    return true;
  }

  private void print(String text) {
    output.writeBytes(text.getBytes(ISO_8859_1));
  }

  private void flush() {
    if (host != null && output.size() > 0) {
      host.write(Bytes.copyOf(output.toByteArray()));
    }
    output.reset();
  }
}
