package org.hostbin.tnc.hostmode;

import java.util.Collections;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.tnc.hostmode.wire.LinkStatus;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * After attaching or resynchronising, finds links that the TNC has and the driver does not know.
 * {@code L} gives each channel's state, and a bare {@code C} its peer. An idle channel is given our
 * callsign, since the TNC answers calls to whichever callsign a channel has.
 */
final class ExistingLinks {
  /** Enough to get past a byte that was changed on the cable. */
  private static final int MAX_CALLSIGN_TRIES = 3;

  private final HostModeLine line;
  private final ChannelTable channels;
  private final ChannelSettings settings;
  private final TncInfo info;
  private final BiConsumer<Integer, Callsign> disconnectForeign;

  /** {@code disconnectForeign} gets each channel with a link under another operator's callsign. */
  ExistingLinks(
      HostModeLine line,
      ChannelTable channels,
      ChannelSettings settings,
      TncInfo info,
      BiConsumer<Integer, Callsign> disconnectForeign) {
    this.line = line;
    this.channels = channels;
    this.settings = settings;
    this.info = info;
    this.disconnectForeign = disconnectForeign;
  }

  void find(Runnable done) {
    AsyncLoop.each(
        IntStream.rangeClosed(1, info.channels())
            .filter(channel -> channels.on(channel).isEmpty())
            .boxed()
            .toList()
            .iterator(),
        (channel, next) -> examine(channel, MAX_CALLSIGN_TRIES, next),
        done);
  }

  private void examine(int channel, int triesLeft, Runnable next) {
    line.counts(
        channel,
        counts -> {
          if (counts.isDisconnected()) {
            // Discard the messages and data of links that came and went while no host was polling.
            AsyncLoop.each(
                Collections.nCopies(counts.waitingItems(), Request.poll(channel)).iterator(),
                (poll, again) -> line.ask(poll, discarded -> again.run()),
                () -> setCallsign(channel, triesLeft, next));
          } else {
            takeOverIfOurs(channel, counts, next);
          }
        });
  }

  private void setCallsign(int channel, int triesLeft, Runnable next) {
    checkCallsign(
        settings::setCallsign,
        channel,
        kept -> {
          if (triesLeft > 1) {
            // A caller may just have taken the channel, and then its callsign cannot be changed.
            examine(channel, triesLeft - 1, next);
          } else {
            line.fail(TncSetup.keepsCallsign(kept));
          }
        },
        next);
  }

  private void takeOverIfOurs(int channel, ChannelCounts counts, Runnable next) {
    checkCallsign(
        settings::readOtherOperator,
        channel,
        other -> {
          disconnectForeign.accept(channel, other);
          next.run();
        },
        () -> takeOver(channel, counts, next));
  }

  /** A node answers under its own callsigns, so its channels' matter only for a call of ours. */
  private void checkCallsign(
      BiConsumer<Integer, Consumer<Optional<Callsign>>> check,
      int channel,
      Consumer<Callsign> ifForeign,
      Runnable ifOurs) {
    if (info.callsignAsRefusal()) {
      ifOurs.run();
    } else {
      check.accept(channel, other -> other.ifPresentOrElse(ifForeign, ifOurs));
    }
  }

  private void takeOver(int channel, ChannelCounts counts, Runnable next) {
    line.command(
        channel,
        "C",
        peer -> {
          channels.addIncoming(channel, LinkStatus.parseRoute(peer.text()), true);
          if (!counts.isConnected()) {
            channels.on(channel).ifPresent(ChannelState::drop);
          }
          next.run();
        });
  }
}
