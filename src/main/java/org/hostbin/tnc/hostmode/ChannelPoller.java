package org.hostbin.tnc.hostmode;

import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.wire.LinkStatus;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * Fetches the status messages and frames waiting in the TNC, with the poll command {@code G}. It
 * never uses {@code G0} (data only) or {@code G1} (status only), which lose the order between the
 * two.
 */
final class ChannelPoller {
  /** Keeps one busy channel from starving the rest. */
  private static final int MAX_POLLS_PER_CHANNEL = 16;

  private final HostModeLine line;
  private final ChannelTable channels;
  private final TncInfo info;
  private final boolean statusBeforeData;

  ChannelPoller(HostModeLine line, ChannelTable channels, TncProfile profile, TncInfo info) {
    this.line = line;
    this.channels = channels;
    this.info = info;
    statusBeforeData = profile.has(TncProfile.Quirk.STATUS_BEFORE_DATA);
  }

  void run(Runnable done) {
    if (info.extendedPoll()) {
      line.ask(
          Request.poll(Request.EXTENDED_POLL_CHANNEL),
          reply -> pollEach(listedChannels(reply), done));
    } else {
      pollEach(IntStream.rangeClosed(0, info.channels()), done);
    }
  }

  /**
   * Reads the reply to an extended poll, which has one byte for each channel with something
   * waiting: its number plus one. SCS's service channels are left out.
   */
  private IntStream listedChannels(Reply reply) {
    Bytes list = reply.code() == Reply.Code.TEXT ? reply.body() : Bytes.EMPTY;
    return IntStream.range(0, list.size())
        .map(i -> list.at(i) - 1)
        .filter(channel -> channel < Request.FIRST_SERVICE_CHANNEL);
  }

  private void pollEach(IntStream channelNumbers, Runnable done) {
    AsyncLoop.each(
        channelNumbers.iterator(),
        (channel, next) -> poll(channel, MAX_POLLS_PER_CHANNEL, next),
        done);
  }

  private void poll(int channel, int pollsLeft, Runnable next) {
    if (pollsLeft == 0
        || channels.on(channel).filter(ChannelState::isStationBacklogged).isPresent()) {
      next.run();
    } else {
      line.ask(Request.poll(channel), item -> onPollReply(item, pollsLeft, next));
    }
  }

  private void onPollReply(Reply item, int pollsLeft, Runnable next) {
    if (item.code() == Reply.Code.DONE || item.code() == Reply.Code.REFUSED) {
      next.run();
    } else if (statusBeforeData && isDisconnect(item)) {
      drainBefore(item, pollsLeft, next);
    } else {
      deliver(item);
      poll(item.channel(), pollsLeft - 1, next);
    }
  }

  private void deliver(Reply item) {
    if (item.code() == Reply.Code.DATA) {
      line.afterNextReply(() -> channels.dispatch(item));
    } else {
      channels.dispatch(item);
    }
  }

  private static boolean isDisconnect(Reply item) {
    return item.code() == Reply.Code.STATUS
        && LinkStatus.parse(item.text()).kind() == LinkStatus.Kind.DISCONNECTED;
  }

  /**
   * For a TNC that reports DISCONNECTED ahead of the link's last data: delivers that data first.
   * The link has ended, so the data is finite and needs no limit on polls.
   */
  private void drainBefore(Reply disconnect, int pollsLeft, Runnable next) {
    line.ask(
        Request.poll(disconnect.channel()),
        item -> {
          if (item.code() == Reply.Code.DATA) {
            deliver(item);
            drainBefore(disconnect, pollsLeft, next);
          } else {
            channels.dispatch(disconnect);
            onPollReply(item, pollsLeft, next);
          }
        });
  }
}
