package org.hostbin.tnc.hostmode;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.AdaptiveFrameSize;
import org.hostbin.tnc.LinkCounters;
import org.hostbin.tnc.SendWindow;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;

/** The station's end of a {@link ChannelState}: every call is passed on to the driver's thread. */
final class HostModeLink implements Link, LinkCounters, AdaptiveFrameSize {
  private final ChannelState channelState;
  private final Executor driver;
  private final int maxFrameBytes;
  private final IntSupplier queueDepth;
  private final SendWindow window = new SendWindow();
  private Consumer<LinkEvent> listener = event -> {};
  private boolean open = true;

  /**
   * {@code queueDepth} gives the number of unacknowledged frames that keeps the TNC's window full.
   */
  HostModeLink(
      ChannelState channelState, Executor driver, int maxFrameBytes, IntSupplier queueDepth) {
    this.channelState = channelState;
    this.driver = driver;
    this.maxFrameBytes = maxFrameBytes;
    this.queueDepth = queueDepth;
  }

  @Override
  public int queuedFrames() {
    ChannelCounts counts = channelState.lastCounts;
    return counts.unsent() + counts.unacknowledged();
  }

  @Override
  public int retries() {
    return Math.max(0, channelState.lastCounts.tries() - 1);
  }

  void deliver(LinkEvent event) {
    if (event instanceof LinkEvent.Acknowledged acknowledged) {
      window.acknowledged(acknowledged.totalBytes());
    } else if (event instanceof LinkEvent.Ended) {
      open = false;
    }
    listener.accept(event);
  }

  @Override
  public Optional<Route> route() {
    return channelState.route;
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
  public int nextFrameBytes() {
    return channelState.sizer.frameBytes();
  }

  @Override
  public boolean isPacketRadio() {
    return true;
  }

  @Override
  public boolean hasRoom() {
    return open && window.frames() < queueDepth.getAsInt();
  }

  @Override
  public void send(Bytes frame) {
    checkArgument(!frame.isEmpty() && frame.size() <= maxFrameBytes, "%s bytes", frame.size());
    if (open) {
      window.sent(frame.size());
      driver.execute(() -> channelState.queue(frame));
    }
  }

  @Override
  public void close() {
    open = false;
    driver.execute(channelState::close);
  }

  @Override
  public void drop() {
    open = false;
    driver.execute(channelState::drop);
  }
}
