package org.hostbin.hostmode;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.hostbin.bytes.Bytes;
import org.hostbin.hostmode.wire.ChannelCounts;
import org.hostbin.hostmode.wire.Reply;
import org.hostbin.hostmode.wire.Request;
import org.hostbin.link.LinkEvent;

/**
 * One pass over the channels: fetch what is waiting, count what was acknowledged, write, and
 * disconnect.
 *
 * <p>Two rules keep data from going astray. Items are fetched with plain {@code G} only, since
 * {@code G0} and {@code G1} break their order. And data or {@code D} is written only straight after
 * an {@code L} with no status pending: data on an idle channel vanishes with a success code, and a
 * pending status may mean that the channel now belongs to another caller.
 */
final class Round {
  /** Keeps one busy channel from starving the rest. */
  private static final int MAX_FETCHES = 16;

  private final HostLine line;
  private final Channels channels;
  private final TncProfile profile;
  private final TncFacts facts;
  private final Pacing pacing;
  private int turn;

  Round(HostLine line, Channels channels, TncProfile profile, TncFacts facts) {
    this.line = line;
    this.channels = channels;
    this.profile = profile;
    this.facts = facts;
    pacing = new Pacing(profile, facts);
  }

  void run(Runnable done) {
    if (facts.extendedPoll()) {
      line.ask(Request.poll(Request.EXTENDED_POLL_CHANNEL), reply -> visit(listed(reply), done));
    } else {
      visit(IntStream.rangeClosed(0, facts.channels()).boxed().toList(), done);
    }
  }

  /** The extended poll answers with each channel's number plus one. */
  private static List<Integer> listed(Reply reply) {
    Bytes list = reply.code() == Reply.Code.TEXT ? reply.body() : Bytes.EMPTY;
    return IntStream.range(0, list.size()).mapToObj(i -> list.at(i) - 1).toList();
  }

  private void visit(List<Integer> toFetch, Runnable done) {
    InTurn.each(
        toFetch.iterator(),
        (channel, next) -> fetch(channel, MAX_FETCHES, next),
        () -> {
          List<Integer> inUse = new ArrayList<>(channels.inUse().keySet());
          // Whoever is served first gets first claim on the TNC's memory.
          Collections.rotate(inUse, turn++);
          InTurn.each(inUse.iterator(), this::serve, done);
        });
  }

  private void fetch(int channel, int fetchesLeft, Runnable next) {
    if (fetchesLeft == 0 || channels.on(channel).filter(Connection::stationIsBehind).isPresent()) {
      next.run();
      return;
    }
    line.ask(
        Request.poll(channel),
        item -> {
          if (item.code() == Reply.Code.DONE || item.code() == Reply.Code.REFUSED) {
            next.run();
            return;
          }
          if (item.code() == Reply.Code.DATA) {
            line.onceConfirmed(() -> channels.fetched(item));
          } else {
            channels.fetched(item);
          }
          fetch(channel, fetchesLeft - 1, next);
        });
  }

  private void serve(int channel, Runnable next) {
    channels
        .on(channel)
        .filter(Connection::needsCounts)
        .ifPresentOrElse(
            connection -> line.counts(channel, counts -> act(channel, connection, counts, next)),
            next);
  }

  private void act(int channel, Connection connection, ChannelCounts counts, Runnable next) {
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
    } else if (counts.isConnected()) {
      armRetryTimer(channel, connection, () -> pace(channel, connection, next));
    } else {
      next.run();
    }
  }

  /** A called channel may never repeat a lost frame until {@code F} has been written on it. */
  private void armRetryTimer(int channel, Connection connection, Runnable next) {
    if (connection.takeRetryTimerUnset()
        && profile.armRetryTimer()
        && facts.retryTimer().isPresent()) {
      line.command(channel, "F " + facts.retryTimer().getAsInt(), reply -> next.run());
    } else {
      next.run();
    }
  }

  private void pace(int channel, Connection connection, Runnable next) {
    int allowance = pacing.allowance(connection.framesInTnc());
    if (!connection.hasFrameToWrite() || allowance <= 0 || facts.freeBuffers().isEmpty()) {
      write(channel, connection, allowance, next);
      return;
    }
    line.command(
        0,
        "@B",
        free -> {
          Collection<Connection> all = channels.inUse().values();
          int shared =
              pacing.allowance(
                  connection.framesInTnc(),
                  all.stream().mapToInt(Connection::framesInTnc).sum(),
                  (int) Math.max(1, all.stream().filter(Connection::isSending).count()),
                  free.number().orElse(0));
          write(channel, connection, shared, next);
        });
  }

  private void write(int channel, Connection connection, int allowance, Runnable next) {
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
