package org.hostbin.hostmode;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.hostbin.hostmode.wire.ChannelCounts;
import org.hostbin.hostmode.wire.Reply;
import org.hostbin.hostmode.wire.Request;

/** Asks a TNC about itself, with queries that change nothing and transmit nothing. */
final class Survey {
  /** What most firmware starts with; used if {@code O} cannot be read. */
  private static final int USUAL_WINDOW = 4;

  private static final int MAX_WINDOW = 7;

  private final HostLine line;
  private final TncProfile profile;
  private final Consumer<TncFacts> done;
  private final Map<String, Reply> answers = new HashMap<>();

  private Survey(HostLine line, TncProfile profile, Consumer<TncFacts> done) {
    this.line = line;
    this.profile = profile;
    this.done = done;
  }

  static void take(HostLine line, TncProfile profile, Consumer<TncFacts> done) {
    Survey survey = new Survey(line, profile, done);
    InTurn.each(
        List.of("V", "I", "@B", "O", "F").iterator(), survey::query, () -> survey.countFrom(1));
  }

  private void query(String command, Runnable next) {
    line.command(
        0,
        command,
        reply -> {
          answers.put(command, reply);
          next.run();
        });
  }

  private void countFrom(int channel) {
    if (channel > profile.maxChannels()) {
      tryExtendedPoll(channel - 1);
      return;
    }
    line.command(
        channel,
        "L",
        reply -> {
          if (ChannelCounts.parse(reply).isPresent()) {
            countFrom(channel + 1);
          } else {
            tryExtendedPoll(channel - 1);
          }
        });
  }

  private void tryExtendedPoll(int channels) {
    if (channels == 0) {
      line.fail("the TNC reports no link channels. Check the firmware and the profile.");
    } else if (profile.extendedPoll()) {
      line.ask(
          Request.poll(Request.EXTENDED_POLL_CHANNEL),
          reply -> finish(channels, reply.code() != Reply.Code.REFUSED));
    } else {
      finish(channels, false);
    }
  }

  private void finish(int channels, boolean extendedPoll) {
    int window = Ints.constrainToRange(answer("O").number().orElse(USUAL_WINDOW), 1, MAX_WINDOW);
    done.accept(
        new TncFacts(
            text("V"),
            text("I"),
            channels,
            extendedPoll,
            answer("@B").number(),
            window,
            answer("F").number()));
  }

  private Reply answer(String command) {
    return requireNonNull(answers.get(command));
  }

  private String text(String command) {
    return answer(command).code() == Reply.Code.TEXT ? answer(command).text() : "";
  }
}
