package org.hostbin.tnc.hostmode;

import java.util.Collections;
import java.util.stream.IntStream;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.tnc.hostmode.wire.LinkStatus;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * After attaching or resynchronising, finds links that the TNC has and the driver does not know.
 * {@code L} gives each channel's state, and a bare {@code C} its peer.
 */
final class ExistingLinks {
  private final HostModeLine line;
  private final ChannelTable channels;

  ExistingLinks(HostModeLine line, ChannelTable channels) {
    this.line = line;
    this.channels = channels;
  }

  void find(int channelCount, Runnable done) {
    AsyncLoop.each(
        IntStream.rangeClosed(1, channelCount)
            .filter(channel -> channels.on(channel).isEmpty())
            .boxed()
            .toList()
            .iterator(),
        (channel, next) -> line.counts(channel, counts -> examine(channel, counts, next)),
        done);
  }

  private void examine(int channel, ChannelCounts counts, Runnable next) {
    if (counts.isDisconnected()) {
      // Discard the messages and data of links that came and went while no host was polling.
      AsyncLoop.each(
          Collections.nCopies(counts.waitingItems(), Request.poll(channel)).iterator(),
          (poll, again) -> line.ask(poll, discarded -> again.run()),
          next);
      return;
    }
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
