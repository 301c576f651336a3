package org.hostbin.tnc.hostmode;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.hostbin.base.Scheduler;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.tnc.hostmode.wire.Reply;

/** Outgoing calls that wait for a free channel, or for an older link to the same station to end. */
final class PendingCalls {
  /** Enough for an old link to the same station to drain and close. */
  private static final Duration MAX_WAIT = Duration.ofMinutes(3);

  private final HostModeLine line;
  private final ChannelTable channels;
  private final TncProfile profile;
  private final Scheduler clock;
  private final List<ChannelState> waiting = new ArrayList<>();

  PendingCalls(HostModeLine line, ChannelTable channels, TncProfile profile, Scheduler clock) {
    this.profile = profile;
    this.line = line;
    this.channels = channels;
    this.clock = clock;
  }

  void add(ChannelState call) {
    waiting.add(call);
  }

  void endAll(LinkEvent.Cause cause, String reason) {
    waiting.forEach(call -> call.end(cause, reason));
    waiting.clear();
  }

  /** Places each call that can be placed now. */
  void place(int channelCount, Runnable done) {
    waiting.removeIf(ChannelState::hasEnded);
    AsyncLoop.each(
        List.copyOf(waiting).iterator(), (call, next) -> place(call, channelCount, next), done);
  }

  private void place(ChannelState call, int channelCount, Runnable next) {
    Route route = call.route.orElseThrow();
    OptionalInt free =
        IntStream.rangeClosed(1, channelCount)
            .filter(n -> channels.on(n).isEmpty() && !profile.noCallChannels().contains(n))
            .findFirst();
    boolean alreadyLinked =
        channels.inUse().values().stream()
            .flatMap(other -> other.route.stream())
            .anyMatch(other -> other.destination().equals(route.destination()));
    if (call.isClosing()) {
      call.end(LinkEvent.Cause.CLOSED, "the call was cancelled");
    } else if (clock.now().minus(call.createdAt).compareTo(MAX_WAIT) > 0) {
      call.end(
          LinkEvent.Cause.REFUSED,
          alreadyLinked ? "already connected to that station" : "the TNC has no free channel");
    } else if (free.isPresent() && !alreadyLinked) {
      int channel = free.getAsInt();
      line.counts(channel, counts -> callIfIdle(call, channel, counts, next));
      return;
    }
    next.run();
  }

  /**
   * Sends the connect command only if {@code L} has shown the channel idle. A caller may just have
   * taken it, and {@code C} on a live link would reset that link.
   */
  private void callIfIdle(ChannelState call, int channel, ChannelCounts counts, Runnable next) {
    if (!counts.isDisconnected() || counts.waitingItems() > 0 || !waiting.remove(call)) {
      next.run();
      return;
    }
    channels.assign(channel, call);
    profile.calls().node().ifPresent(call::awaitNode);
    line.command(
        channel,
        profile.calls().command(call.route.orElseThrow()),
        reply -> {
          if (reply.code() == Reply.Code.REFUSED) {
            call.end(LinkEvent.Cause.REFUSED, "the TNC refused the call: " + reply.text());
          }
          next.run();
        });
  }
}
