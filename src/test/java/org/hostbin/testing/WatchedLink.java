package org.hostbin.testing;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.AdaptiveFrameSize;

/** A link whose events are recorded, and which can be given more data than it has room for. */
public final class WatchedLink implements Link, AdaptiveFrameSize {
  public final List<LinkEvent> events = new ArrayList<>();
  private final Link link;
  private Bytes backlog = Bytes.EMPTY;
  private Consumer<LinkEvent> listener = event -> {};

  WatchedLink(Link link) {
    this.link = link;
    link.listen(
        event -> {
          events.add(event);
          listener.accept(event);
          feed();
        });
  }

  /** Sends full frames, as fast as the link wants them. */
  public void stream(Bytes content) {
    backlog = backlog.concat(content);
    feed();
  }

  private void feed() {
    while (!backlog.isEmpty() && link.hasRoom()) {
      Bytes frame = backlog.take(nextFrameBytes());
      backlog = backlog.drop(frame.size());
      link.send(frame);
    }
  }

  public <T extends LinkEvent> List<T> all(Class<T> kind) {
    return events.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public boolean isConnected() {
    return !events.isEmpty() && events.get(0) instanceof LinkEvent.Connected;
  }

  public boolean hasEnded() {
    return !events.isEmpty() && Iterables.getLast(events) instanceof LinkEvent.Ended;
  }

  public LinkEvent.Ended end() {
    return Iterables.getOnlyElement(all(LinkEvent.Ended.class));
  }

  public Bytes received() {
    return all(LinkEvent.Received.class).stream()
        .map(LinkEvent.Received::frame)
        .reduce(Bytes.EMPTY, Bytes::concat);
  }

  public long acknowledged() {
    return Lists.reverse(events).stream()
        .filter(LinkEvent.Acknowledged.class::isInstance)
        .mapToLong(event -> ((LinkEvent.Acknowledged) event).totalBytes())
        .findFirst()
        .orElse(0);
  }

  @Override
  public Optional<Route> route() {
    return link.route();
  }

  /** Replays what has happened so far, so that a job can take the link over. */
  @Override
  public void listen(Consumer<LinkEvent> listener) {
    List.copyOf(events).forEach(listener);
    this.listener = listener;
  }

  @Override
  public int maxFrameBytes() {
    return link.maxFrameBytes();
  }

  @Override
  public int nextFrameBytes() {
    return link instanceof AdaptiveFrameSize adaptive ? adaptive.nextFrameBytes() : maxFrameBytes();
  }

  @Override
  public boolean isPacketRadio() {
    return true;
  }

  @Override
  public boolean hasRoom() {
    return link.hasRoom();
  }

  @Override
  public void send(Bytes frame) {
    link.send(frame);
  }

  @Override
  public void close() {
    link.close();
  }

  @Override
  public void drop() {
    link.drop();
  }
}
