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
 * One pass over the channels: fetch what is waiting, count what was acknowledged, write, and
 * disconnect.
 *
 * <p>Data or {@code D} is written only straight after an {@code L} with no status pending: data on
 * an idle channel vanishes with a success code, and a pending status may mean that the channel now
 * belongs to another caller.
 */
final class PollCycle {
  private final HostModeLine line;
  private final ChannelTable channels;
  private final TncProfile profile;
  private final TncInfo facts;
  private final ChannelPoller fetcher;
  private final FrameAllowance pacing;
  private final QueueEstimate queueGuess;
  private int turn;

  PollCycle(
      HostModeLine line,
      ChannelTable channels,
      TncProfile profile,
      TncInfo facts,
      Scheduler clock) {
    this.line = line;
    this.channels = channels;
    this.profile = profile;
    this.facts = facts;
    fetcher = new ChannelPoller(line, channels, profile, facts);
    pacing = new FrameAllowance(profile, facts);
    queueGuess = new QueueEstimate(clock, profile.buffers().perFrame());
  }

  void run(Runnable done) {
    fetcher.run(
        () -> {
          List<Integer> inUse = new ArrayList<>(channels.inUse().keySet());
          // Whoever is served first gets first claim on the TNC's memory.
          Collections.rotate(inUse, turn++);
          AsyncLoop.each(inUse.iterator(), this::serve, done);
        });
  }

  private void serve(int channel, Runnable next) {
    channels
        .on(channel)
        .filter(ChannelState::needsCounts)
        .ifPresentOrElse(
            connection ->
                count(channel, connection, counts -> act(channel, connection, counts, next)),
            next);
  }

  private void count(int channel, ChannelState connection, Consumer<ChannelCounts> then) {
    if (!profile.has(TncProfile.Quirk.QUEUE_COUNTS_ZERO) || facts.freeBuffers().isEmpty()) {
      line.counts(channel, then);
      return;
    }
    // A failure frees buffers too, so L must come second to show that there has been none.
    freeBuffers(
        free -> {
          int held = queueGuess.stillHeld(connection.framesInTnc(), framesInTnc(), free);
          line.counts(channel, counts -> then.accept(counts.withUnacknowledged(held)));
        });
  }

  private void freeBuffers(IntConsumer then) {
    line.command(0, profile.buffers().query(), reply -> then.accept(reply.number().orElse(0)));
  }

  private int framesInTnc() {
    return channels.inUse().values().stream().mapToInt(ChannelState::framesInTnc).sum();
  }

  private void act(int channel, ChannelState connection, ChannelCounts counts, Runnable next) {
    if (counts.statuses() > 0) {
      next.run();
      return;
    } else if (counts.isDisconnected()) {
      if (counts.frames() == 0) {
        connection.end(LinkEvent.Cause.FAILED, "the TNC no longer has the link");
      }
      next.run();
      return;
    }
    if (counts.isConnected() && !connection.isConnected()) {
      // The CONNECTED message was lost on the cable.
      connection.connected(false, false);
    }
    connection.counted(counts);
    if (connection.wantsDisconnect(counts)) {
      connection.disconnectSent();
      line.command(channel, "D", reply -> next.run());
    } else if (counts.isConnected() && connection.isConnected()) {
      armRetryTimer(channel, connection, () -> pace(channel, connection, next));
    } else {
      next.run();
    }
  }

  private void armRetryTimer(int channel, ChannelState connection, Runnable next) {
    if (connection.takeRetryTimerUnset()
        && profile.has(TncProfile.Quirk.CALLED_TIMER_UNSET)
        && facts.retryTimer().isPresent()) {
      line.command(channel, "F " + facts.retryTimer().getAsInt(), reply -> next.run());
    } else {
      next.run();
    }
  }

  private void pace(int channel, ChannelState connection, Runnable next) {
    int allowance = pacing.allowance(connection.framesInTnc());
    if (!connection.hasFrameToWrite() || allowance <= 0 || facts.freeBuffers().isEmpty()) {
      write(channel, connection, allowance, next);
      return;
    }
    freeBuffers(
        free -> {
          long senders = channels.inUse().values().stream().filter(ChannelState::isSending).count();
          int shared =
              pacing.allowance(
                  connection.framesInTnc(), framesInTnc(), (int) Math.max(1, senders), free);
          write(channel, connection, shared, next);
        });
  }

  private void write(int channel, ChannelState connection, int allowance, Runnable next) {
    if (allowance <= 0 || !connection.hasFrameToWrite()) {
      next.run();
      return;
    }
    Bytes frame = connection.takeFrameToWrite();
    line.ask(
        Request.data(channel, frame),
        reply -> {
          if (reply.code() != Reply.Code.DONE) {
            connection.writeRefused(frame);
          }
          write(channel, connection, allowance - 1, next);
        });
  }
}
