package org.hostbin.tnc.builtin;

import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.Request;

/** The line editor of terminal mode. A line that begins with ESC is a command. */
final class TerminalModeInput {
  private static final int ESCAPE = 0x1b;
  private static final int CANCEL = 0x18;
  private static final String RUB_OUT = "\b \b";

  private final StringBuilder line = new StringBuilder();
  private final Consumer<String> echo;
  private boolean isCommand;

  TerminalModeInput(Consumer<String> echo) {
    this.echo = echo;
  }

  /** Returns the request for channel 0 that this key completes, if any. */
  Optional<Request> accept(int key) {
    if (key == '\r') {
      echo.accept("\r\n");
      Bytes body = Bytes.ofLatin1(isCommand ? line + " " : line + "\r");
      Request request = new Request(0, isCommand, body);
      clear();
      return Optional.of(request);
    } else if (key == CANCEL) {
      echo.accept(RUB_OUT.repeat(line.length() + (isCommand ? 2 : 0)));
      clear();
    } else if (key == ESCAPE && line.isEmpty() && !isCommand) {
      isCommand = true;
      echo.accept("* ");
    } else if (line.length() < Request.MAX_BODY_BYTES - 1) {
      line.append((char) key);
      echo.accept(key < ' ' ? "." : Character.toString(key));
    }
    return Optional.empty();
  }

  private void clear() {
    line.setLength(0);
    isCommand = false;
  }
}
