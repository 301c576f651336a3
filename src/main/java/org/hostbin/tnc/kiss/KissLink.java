package org.hostbin.tnc.kiss;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.AdaptiveFrameSize;
import org.hostbin.tnc.LinkCounters;

/**
 * The station's end of a {@link KissConnection}: every call is passed on to the driver's thread.
 */
final class KissLink implements Link, LinkCounters, AdaptiveFrameSize {
  private final KissConnection connection;
  private final Executor driver;
  private final int configuredFrameBytes;

  /** The sizes of the frames that the next burst still has room for. */
  private final Deque<Integer> wanted = new ArrayDeque<>();

  private Consumer<LinkEvent> listener = event -> {};

  /** This can fall below the configured size, by what the peer takes or a burst holds. */
  private int maxFrameBytes;

  private int usualBytes;
  private long framesSent;
  private long acknowledgedBytes;
  private int resets;
  private boolean roomIsAwaited;
  private boolean open = true;

  KissLink(KissConnection connection, Executor driver, int maxFrameBytes) {
    this.connection = connection;
    this.driver = driver;
    this.maxFrameBytes = maxFrameBytes;
    configuredFrameBytes = maxFrameBytes;
    usualBytes = maxFrameBytes;
  }

  void deliver(LinkEvent event) {
    if (event instanceof LinkEvent.Acknowledged acknowledged) {
      acknowledgedBytes = acknowledged.totalBytes();
    } else if (event instanceof LinkEvent.Disturbed disturbed && disturbed.peerKnows()) {
      resets++;
    } else if (event instanceof LinkEvent.Ended) {
      open = false;
    }
    listener.accept(event);
  }

  /** {@code sizes} were worked out when the driver had been given {@code framesKnown} frames. */
  void requestFrames(List<Integer> sizes, int usual, int whole, long framesKnown) {
    maxFrameBytes = Math.min(configuredFrameBytes, whole);
    usualBytes = usual;
    wanted.clear();
    sizes.stream().skip(framesSent - framesKnown).forEach(wanted::add);
    if (roomIsAwaited && open && !wanted.isEmpty()) {
      // A sender asks for room again after each such event, also if the total has not grown.
      roomIsAwaited = false;
      listener.accept(new LinkEvent.Acknowledged(acknowledgedBytes));
    }
  }

  @Override
  public int queuedFrames() {
    return connection.queuedFrames;
  }

  @Override
  public int retries() {
    return connection.retries;
  }

  @Override
  public Optional<Route> route() {
    return Optional.of(connection.route);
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
    return wanted.isEmpty() ? usualBytes : wanted.element();
  }

  @Override
  public boolean isPacketRadio() {
    return true;
  }

  @Override
  public boolean hasRoom() {
    roomIsAwaited |= wanted.isEmpty();
    return open && !wanted.isEmpty();
  }

  @Override
  public void send(Bytes frame) {
    checkArgument(
        !frame.isEmpty() && frame.size() <= Math.max(maxFrameBytes, nextFrameBytes()),
        "%s bytes",
        frame.size());
    if (open) {
      wanted.poll();
      framesSent++;
      int resetsKnown = resets;
      driver.execute(() -> connection.send(frame, resetsKnown));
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
