package org.hostbin.tnc.hostmode;

import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.wire.LinkStatus;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * Collects what is waiting in the TNC. It uses plain {@code G} only, since {@code G0} and {@code
 * G1} break the order of status and data.
 */
final class ChannelPoller {
  /** Keeps one busy channel from starving the rest. */
  private static final int MAX_FETCHES = 16;

  private final HostModeLine line;
  private final ChannelTable channels;
  private final TncInfo facts;
  private final boolean statusComesEarly;

  ChannelPoller(HostModeLine line, ChannelTable channels, TncProfile profile, TncInfo facts) {
    this.line = line;
    this.channels = channels;
    this.facts = facts;
    statusComesEarly = profile.has(TncProfile.Quirk.STATUS_BEFORE_DATA);
  }

  void run(Runnable done) {
    if (facts.extendedPoll()) {
      line.ask(Request.poll(Request.EXTENDED_POLL_CHANNEL), reply -> visit(listed(reply), done));
    } else {
      visit(IntStream.rangeClosed(0, facts.channels()), done);
    }
  }

  /** The list has each channel's number plus one. Beyond the links lie SCS's service channels. */
  private IntStream listed(Reply reply) {
    Bytes list = reply.code() == Reply.Code.TEXT ? reply.body() : Bytes.EMPTY;
    return IntStream.range(0, list.size())
        .map(i -> list.at(i) - 1)
        .filter(channel -> channel < Request.FIRST_SERVICE_CHANNEL);
  }

  private void visit(IntStream toFetch, Runnable done) {
    AsyncLoop.each(toFetch.iterator(), (channel, next) -> fetch(channel, MAX_FETCHES, next), done);
  }

  private void fetch(int channel, int fetchesLeft, Runnable next) {
    if (fetchesLeft == 0
        || channels.on(channel).filter(ChannelState::stationIsBehind).isPresent()) {
      next.run();
    } else {
      line.ask(Request.poll(channel), item -> take(item, fetchesLeft, next));
    }
  }

  private void take(Reply item, int fetchesLeft, Runnable next) {
    if (item.code() == Reply.Code.DONE || item.code() == Reply.Code.REFUSED) {
      next.run();
    } else if (statusComesEarly && isDisconnect(item)) {
      drainBefore(item, fetchesLeft, next);
    } else {
      deliver(item);
      fetch(item.channel(), fetchesLeft - 1, next);
    }
  }

  private void deliver(Reply item) {
    if (item.code() == Reply.Code.DATA) {
      line.onceConfirmed(() -> channels.fetched(item));
    } else {
      channels.fetched(item);
    }
  }

  private static boolean isDisconnect(Reply item) {
    return item.code() == Reply.Code.STATUS
        && LinkStatus.parse(item.text()).kind() == LinkStatus.Kind.DISCONNECTED;
  }

  /** The link is over, so what it has left behind is finite. */
  private void drainBefore(Reply disconnect, int fetchesLeft, Runnable next) {
    line.ask(
        Request.poll(disconnect.channel()),
        item -> {
          if (item.code() == Reply.Code.DATA) {
            deliver(item);
            drainBefore(disconnect, fetchesLeft, next);
          } else {
            channels.fetched(disconnect);
            take(item, fetchesLeft, next);
          }
        });
  }
}
