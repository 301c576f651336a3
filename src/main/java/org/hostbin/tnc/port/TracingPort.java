package org.hostbin.tnc.port;

import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/**
 * Reports every byte that passes: {@code > hex} for what is written, {@code < hex} for what is
 * read. The pieces of one answer share a line.
 */
public final class TracingPort implements Port {
  /** A trace line of input normally ends at the next write; this is its limit if none comes. */
  private static final int MAX_LINE_BYTES = 512;

  private final Port port;
  private final Consumer<String> lines;
  private Bytes unreported = Bytes.EMPTY;

  public TracingPort(Port port, Consumer<String> lines) {
    this.port = port;
    this.lines = lines;
  }

  @Override
  public String name() {
    return port.name();
  }

  @Override
  public void start(Receiver receiver) {
    lines.accept("# " + Text.printable(name()) + ". '>' host to TNC, '<' TNC to host, hex.");
    port.start(
        new Receiver() {
          @Override
          public void received(Bytes bytes) {
            unreported = unreported.concat(bytes);
            if (unreported.size() >= MAX_LINE_BYTES) {
              reportInput();
            }
            receiver.received(bytes);
          }

          @Override
          public void lost(String reason, boolean orderly) {
            reportInput();
            lines.accept("# Port lost: " + reason);
            receiver.lost(reason, orderly);
          }
        });
  }

  @Override
  public void write(Bytes bytes, Runnable written) {
    reportInput();
    lines.accept("> " + bytes.hex());
    port.write(bytes, written);
  }

  @Override
  public void finish(Runnable finished) {
    reportInput();
    port.finish(finished);
  }

  @Override
  public void close() {
    reportInput();
    port.close();
  }

  private void reportInput() {
    if (!unreported.isEmpty()) {
      lines.accept("< " + unreported.hex());
      unreported = Bytes.EMPTY;
    }
  }
}
