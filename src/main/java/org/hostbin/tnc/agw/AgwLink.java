package org.hostbin.tnc.agw;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.LinkCounters;

/**
 * The station's end of an {@link AgwConnection}: every call is passed on to the driver's thread.
 */
final class AgwLink implements Link, LinkCounters {
  private final AgwConnection connection;
  private final Executor driver;
  private final int maxFrameBytes;
  private Consumer<LinkEvent> listener = event -> {};
  private long framesSent;
  private long frameLimit = OutstandingFrames.FIRST_DEPTH;
  private boolean open = true;

  AgwLink(AgwConnection connection, Executor driver, int maxFrameBytes) {
    this.connection = connection;
    this.driver = driver;
    this.maxFrameBytes = maxFrameBytes;
  }

  void deliver(LinkEvent event) {
    open &= !(event instanceof LinkEvent.Ended);
    listener.accept(event);
  }

  /** A sender asks for room again after each such event, also if the total has not grown. */
  void progress(long acknowledgedBytes, long frameLimit) {
    this.frameLimit = frameLimit;
    deliver(new LinkEvent.Acknowledged(acknowledgedBytes));
  }

  @Override
  public int queuedFrames() {
    return connection.queuedFrames;
  }

  /** AGWPE has no way to ask. */
  @Override
  public int retries() {
    return 0;
  }

  @Override
  public Optional<Route> route() {
    return connection.address.route();
  }

  @Override
  public void listen(Consumer<LinkEvent> listener) {
    this.listener = listener;
  }

  @Override
  public int maxFrameBytes() {
    return maxFrameBytes;
  }

  @Override
  public boolean isPacketRadio() {
    return true;
  }

  @Override
  public boolean hasRoom() {
    return open && framesSent < frameLimit;
  }

  @Override
  public void send(Bytes frame) {
    checkArgument(!frame.isEmpty() && frame.size() <= maxFrameBytes, "%s bytes", frame.size());
    if (open) {
      framesSent++;
      driver.execute(() -> connection.send(frame));
    }
  }

  @Override
  public void close() {
    open = false;
    driver.execute(connection::close);
  }

  @Override
  public void drop() {
    open = false;
    driver.execute(connection::drop);
  }
}
