package org.hostbin.tnc.direct;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.SendWindow;
import org.hostbin.tnc.TelnetEscaping;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.jspecify.annotations.Nullable;

/**
 * A port used as the link itself, with no TNC. Each read counts as a frame, and bytes count as
 * acknowledged once the system has taken them, since nothing more can be known.
 */
public final class DirectLink implements Link, TelnetEscaping, Port.Receiver {
  private static final int FRAME_BYTES = 256;
  private static final int MAX_QUEUED_FRAMES = 4;

  /** A port that takes nothing for this long is stuck. */
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(10);

  /** Opens the port, for each attempt anew. */
  public interface Opener {
    Port open() throws PortException;
  }

  private final Optional<Route> route;
  private final Scheduler scheduler;
  private final Alarm drainTimer;
  private final SendWindow window = new SendWindow();
  private Consumer<LinkEvent> listener = event -> {};
  private @Nullable Port port;
  private boolean closing;
  private boolean ended;

  private DirectLink(Optional<Route> route, Scheduler scheduler) {
    this.route = route;
    this.scheduler = scheduler;
    drainTimer = new Alarm(scheduler);
  }

  /** Starts to open the port, which must belong to {@code scheduler}. */
  static DirectLink open(Opener opener, Optional<Route> route, Scheduler scheduler) {
    DirectLink link = new DirectLink(route, scheduler);
    scheduler.execute(() -> link.connect(opener));
    return link;
  }

  boolean hasEnded() {
    return ended;
  }

  private void connect(Opener opener) {
    if (ended) {
      return;
    }
    try {
      port = opener.open();
      port.start(this);
      listener.accept(new LinkEvent.Connected(false));
    } catch (PortException failure) {
      end(LinkEvent.Cause.FAILED, String.valueOf(failure.getMessage()));
    }
  }

  @Override
  public Optional<Route> route() {
    return route;
  }

  @Override
  public void listen(Consumer<LinkEvent> listener) {
    this.listener = listener;
  }

  @Override
  public void stopEscaping() {
    if (port instanceof TelnetPort telnet) {
      telnet.stopEscaping();
    }
  }

  @Override
  public int maxFrameBytes() {
    return FRAME_BYTES;
  }

  @Override
  public boolean isPacketRadio() {
    return false;
  }

  @Override
  public boolean hasRoom() {
    return !closing && window.frames() < MAX_QUEUED_FRAMES;
  }

  @Override
  public void send(Bytes frame) {
    if (port != null && !closing) {
      long total = window.sent(frame.size());
      port.write(frame, () -> written(total));
    }
  }

  private void written(long total) {
    if (!ended) {
      window.acknowledged(total);
      listener.accept(new LinkEvent.Acknowledged(total));
      if (closing) {
        close();
      }
    }
  }

  @Override
  public void close() {
    closing = true;
    if (window.frames() == 0) {
      drop();
    } else if (!ended) {
      drainTimer.set(DRAIN_TIMEOUT, this::drop);
    }
  }

  @Override
  public void drop() {
    end(LinkEvent.Cause.CLOSED, "disconnected");
  }

  @Override
  public void received(Bytes bytes) {
    listener.accept(new LinkEvent.Received(bytes));
  }

  @Override
  public void lost(String reason, boolean orderly) {
    end(orderly ? LinkEvent.Cause.CLOSED : LinkEvent.Cause.FAILED, reason);
  }

  private void end(LinkEvent.Cause cause, String reason) {
    if (!ended) {
      ended = true;
      closing = true;
      drainTimer.cancel();
      if (port != null) {
        port.close();
      }
      scheduler.execute(() -> listener.accept(new LinkEvent.Ended(cause, reason)));
    }
  }
}
