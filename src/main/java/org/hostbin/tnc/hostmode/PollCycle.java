package org.hostbin.tnc.hostmode;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * One pass over the TNC's channels: fetch what is waiting ({@code G}), read the queue counts to see
 * what was acknowledged ({@code L}), then write data or disconnect ({@code D}).
 *
 * <p>Data or {@code D} is written only straight after an {@code L} that shows no status message
 * pending: data on an idle channel vanishes with a success code, and a pending status may mean that
 * the channel now belongs to another caller.
 */
final class PollCycle {
  private final HostModeLine line;
  private final ChannelTable channels;
  private final ChannelSettings settings;
  private final TncProfile profile;
  private final TncInfo info;
  private final ChannelPoller poller;
  private final FrameAllowance frameAllowance;
  private final QueueEstimate queueEstimate;
  private int rotation;

  PollCycle(
      HostModeLine line,
      ChannelTable channels,
      ChannelSettings settings,
      TncProfile profile,
      TncInfo info,
      Scheduler clock) {
    this.line = line;
    this.channels = channels;
    this.settings = settings;
    this.profile = profile;
    this.info = info;
    poller = new ChannelPoller(line, channels, profile, info);
    frameAllowance = new FrameAllowance(profile, info);
    queueEstimate = new QueueEstimate(clock, profile.buffers().perFrame());
  }

  void run(Runnable done) {
    poller.run(
        () -> {
          List<Integer> inUse = new ArrayList<>(channels.inUse().keySet());
          // Rotate, because the channel served first gets first claim on the TNC's memory.
          Collections.rotate(inUse, rotation++);
          AsyncLoop.each(inUse.iterator(), this::serviceChannel, done);
        });
  }

  private void serviceChannel(int channel, Runnable next) {
    channels
        .on(channel)
        .filter(ChannelState::needsCounts)
        .ifPresentOrElse(channelState -> serviceChannelNow(channel, channelState, next), next);
  }

  private void serviceChannelNow(int channel, ChannelState channelState, Runnable next) {
    readCounts(channel, channelState, counts -> onCounts(channel, channelState, counts, next));
  }

  private void readCounts(int channel, ChannelState channelState, Consumer<ChannelCounts> then) {
    if (!profile.has(TncProfile.Quirk.QUEUE_COUNTS_ZERO) || info.freeBuffers().isEmpty()) {
      line.counts(channel, then);
      return;
    }
    // This TNC's L always shows an empty queue, so the queue is estimated from its free buffers. A
    // link failure frees buffers too, so L must come second to show that there has been none.
    readFreeBuffers(
        free -> {
          int held =
              queueEstimate.framesStillQueued(channelState.framesInTnc(), framesInTnc(), free);
          line.counts(channel, counts -> then.accept(counts.withUnacknowledged(held)));
        });
  }

  private void readFreeBuffers(IntConsumer then) {
    line.command(0, profile.buffers().query(), reply -> then.accept(reply.number().orElse(0)));
  }

  private int framesInTnc() {
    return channels.inUse().values().stream().mapToInt(ChannelState::framesInTnc).sum();
  }

  private void onCounts(
      int channel, ChannelState channelState, ChannelCounts counts, Runnable next) {
    if (counts.statusMessages() > 0) {
      next.run();
      return;
    } else if (counts.isDisconnected()) {
      if (counts.receivedFrames() == 0) {
        channelState.end(LinkEvent.Cause.FAILED, "the TNC no longer has the link");
      }
      next.run();
      return;
    }
    if (counts.isConnected() && !channelState.isConnected()) {
      // The CONNECTED message was lost on the cable.
      channelState.connected(false, false);
    }
    channelState.updateCounts(counts);
    if (channelState.isDisconnectDue(counts)) {
      channelState.disconnectSent();
      line.command(channel, "D", reply -> next.run());
    } else if (counts.isConnected() && channelState.isConnected()) {
      if (channelState.takeNeedsParameters()) {
        setParametersOfCalledLink(channel, () -> serviceChannelNow(channel, channelState, next));
      } else {
        writeWithinAllowance(channel, channelState, next);
      }
    } else {
      next.run();
    }
  }

  /**
   * Some firmware never retries on an incoming link until {@code F} (FRACK) is set on its channel,
   * so the TNC's own value is written there even if the channel reports it already.
   */
  private void setParametersOfCalledLink(int channel, Runnable next) {
    Runnable copyTheRest = () -> settings.copyLinkParameters(channel, next);
    if (profile.has(TncProfile.Quirk.CALLED_TIMER_UNSET) && info.retryTimer().isPresent()) {
      line.command(channel, "F " + info.retryTimer().getAsInt(), reply -> copyTheRest.run());
    } else if (profile.noCallChannels().contains(channel)) {
      // This is not packet radio, so the parameters of channel 0 do not apply.
      next.run();
    } else {
      copyTheRest.run();
    }
  }

  private void writeWithinAllowance(int channel, ChannelState channelState, Runnable next) {
    int allowance = frameAllowance.allowance(channelState.framesInTnc());
    if (!channelState.hasFrameToWrite() || allowance <= 0 || info.freeBuffers().isEmpty()) {
      write(channel, channelState, allowance, next);
      return;
    }
    readFreeBuffers(
        free -> {
          long senders = channels.inUse().values().stream().filter(ChannelState::isSending).count();
          int shared =
              frameAllowance.allowance(
                  channelState.framesInTnc(), framesInTnc(), (int) Math.max(1, senders), free);
          write(channel, channelState, shared, next);
        });
  }

  private void write(int channel, ChannelState channelState, int allowance, Runnable next) {
    if (allowance <= 0 || !channelState.hasFrameToWrite()) {
      next.run();
      return;
    }
    Bytes frame = channelState.takeFrameToWrite();
    line.ask(
        Request.data(channel, frame),
        reply -> {
          if (reply.code() != Reply.Code.DONE) {
            channelState.writeRefused(frame);
          }
          write(channel, channelState, allowance - 1, next);
        });
  }
}
