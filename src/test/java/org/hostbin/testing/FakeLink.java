package org.hostbin.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.SendWindow;

/** A link whose far end is the test. */
public final class FakeLink implements Link {
  public final List<Bytes> sent = new ArrayList<>();
  public String peer = "N0CALL-2";
  public boolean packetRadio = true;
  public int frameBytes = 256;
  public boolean acknowledges = true;
  public Consumer<Bytes> onSend = frame -> {};
  public boolean ended;
  private final VirtualScheduler clock;
  private final SendWindow window = new SendWindow();
  private Consumer<LinkEvent> listener = event -> {};
  private long sentBytes;
  private int taken;

  public FakeLink(VirtualScheduler clock) {
    this.clock = clock;
  }

  /** Delivers each string as one frame, and lets the station react. */
  public void says(String... frames) {
    Stream.of(frames).map(Bytes::ofLatin1).forEach(this::says);
  }

  public void says(Bytes frame) {
    emit(new LinkEvent.Received(frame));
    clock.advance(Duration.ZERO);
  }

  public void emit(LinkEvent event) {
    clock.execute(
        () -> {
          if (event instanceof LinkEvent.Acknowledged acknowledged) {
            window.acknowledged(acknowledged.totalBytes());
          }
          if (!ended) {
            ended = event instanceof LinkEvent.Ended;
            listener.accept(event);
          }
        });
  }

  public void acknowledgeAll() {
    emit(new LinkEvent.Acknowledged(sentBytes));
    clock.advance(Duration.ZERO);
  }

  public void ends(LinkEvent.Cause cause) {
    emit(new LinkEvent.Ended(cause, "ended by the test"));
    clock.advance(Duration.ZERO);
  }

  /** The frames sent since the last call. */
  public List<String> take() {
    List<String> fresh = sent.stream().skip(taken).map(Bytes::latin1).toList();
    taken = sent.size();
    return fresh;
  }

  @Override
  public Optional<Route> route() {
    return Optional.of(Route.parse(peer));
  }

  @Override
  public void listen(Consumer<LinkEvent> listener) {
    this.listener = listener;
  }

  @Override
  public int maxFrameBytes() {
    return frameBytes;
  }

  @Override
  public boolean isPacketRadio() {
    return packetRadio;
  }

  @Override
  public boolean hasRoom() {
    return window.frames() < 14;
  }

  @Override
  public void send(Bytes frame) {
    assertThat(frame.size()).isBetween(1, frameBytes);
    sent.add(frame);
    sentBytes = window.sent(frame.size());
    onSend.accept(frame);
    if (acknowledges) {
      emit(new LinkEvent.Acknowledged(sentBytes));
    }
  }

  @Override
  public void close() {
    emit(new LinkEvent.Ended(LinkEvent.Cause.CLOSED, "disconnected"));
  }

  @Override
  public void drop() {
    close();
  }
}
