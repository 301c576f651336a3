package org.hostbin.tnc.hostmode;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.hostbin.base.Scheduler;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.tnc.hostmode.wire.Reply;

/** Outgoing calls that wait for a free channel, or for an older link to the same station to end. */
final class PendingCalls {
  /** Enough for an old link to the same station to drain and close. */
  private static final Duration MAX_WAIT = Duration.ofMinutes(3);

  private final HostModeLine line;
  private final ChannelTable channels;
  private final ChannelSettings settings;
  private final TncProfile profile;
  private final Scheduler clock;
  private final List<ChannelState> waiting = new ArrayList<>();

  PendingCalls(
      HostModeLine line,
      ChannelTable channels,
      ChannelSettings settings,
      TncProfile profile,
      Scheduler clock) {
    this.settings = settings;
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
      ifIdle(channel, () -> prepareAndCall(call, channel, next), next);
      return;
    }
    next.run();
  }

  /** A caller may just have taken the channel, and {@code C} on a live link would reset it. */
  private void ifIdle(int channel, Runnable then, Runnable otherwise) {
    line.counts(
        channel,
        counts -> (counts.isDisconnected() && counts.waitingItems() == 0 ? then : otherwise).run());
  }

  private void prepareAndCall(ChannelState call, int channel, Runnable next) {
    settings.copyLinkParameters(
        channel,
        () ->
            settings.setCallsign(
                channel, kept -> ifIdle(channel, () -> call(call, channel, kept, next), next)));
  }

  private void call(ChannelState call, int channel, Optional<Callsign> foreign, Runnable next) {
    foreign.ifPresent(kept -> call.end(LinkEvent.Cause.REFUSED, TncSetup.keepsCallsign(kept)));
    if (!waiting.remove(call) || call.hasEnded()) {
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
