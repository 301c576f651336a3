package org.hostbin.tnc.identify;

import static java.util.Objects.requireNonNull;

import org.hostbin.data.Bytes;
import org.hostbin.tnc.port.Port;
import org.jspecify.annotations.Nullable;

/**
 * A port that can be started more than once, so that a driver can take it over after it has been
 * identified. Opening a serial port anew would pulse DTR, which restarts some modems.
 */
public final class ReusablePort implements Port {
  private record Loss(String reason, boolean orderly) {}

  private final Port port;
  private @Nullable Receiver receiver;
  private @Nullable Loss loss;

  public ReusablePort(Port port) {
    this.port = port;
  }

  @Override
  public String name() {
    return port.name();
  }

  /** Replaces any earlier receiver, and tells the new one at once if the port is already lost. */
  @Override
  public void start(Receiver next) {
    boolean isFirst = receiver == null;
    receiver = next;
    if (isFirst) {
      port.start(new Forwarder());
    } else if (loss != null) {
      next.lost(loss.reason(), loss.orderly());
    }
  }

  @Override
  public void write(Bytes bytes, Runnable written) {
    port.write(bytes, written);
  }

  @Override
  public void finish(Runnable finished) {
    port.finish(finished);
  }

  @Override
  public void close() {
    port.close();
  }

  private final class Forwarder implements Receiver {
    @Override
    public void received(Bytes bytes) {
      requireNonNull(receiver).received(bytes);
    }

    @Override
    public void lost(String reason, boolean orderly) {
      loss = new Loss(reason, orderly);
      requireNonNull(receiver).lost(reason, orderly);
    }
  }
}
