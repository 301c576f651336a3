package org.hostbin.tnc.hostmode;

import com.google.common.primitives.Ints;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * Asks a TNC about itself, with queries that change nothing and transmit nothing: {@code V}
 * (version), {@code I} (callsign), its free buffers, {@code O} (MAXFRAME) and {@code F} (FRACK). It
 * counts the link channels by asking {@code L} (status) on each until one gives no counts.
 */
final class TncQuery {

  private static final int MAX_WINDOW = 7;

  private final HostModeLine line;
  private final TncProfile profile;
  private final Consumer<TncInfo> done;
  private final Map<String, Reply> answers = new HashMap<>();

  private TncQuery(HostModeLine line, TncProfile profile, Consumer<TncInfo> done) {
    this.line = line;
    this.profile = profile;
    this.done = done;
  }

  static void run(HostModeLine line, TncProfile profile, Consumer<TncInfo> done) {
    TncQuery tncQuery = new TncQuery(line, profile, done);
    AsyncLoop.each(
        Stream.of("V", "I", profile.buffers().query(), "O", "F")
            .filter(query -> !query.isEmpty())
            .iterator(),
        tncQuery::query,
        () -> tncQuery.countChannelsFrom(1));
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

  private void countChannelsFrom(int channel) {
    if (channel > profile.maxChannels()) {
      tryExtendedPoll(channel - 1);
      return;
    }
    line.command(
        channel,
        "L",
        reply -> {
          if (ChannelCounts.parse(reply).isPresent()) {
            countChannelsFrom(channel + 1);
          } else {
            tryExtendedPoll(channel - 1);
          }
        });
  }

  private void tryExtendedPoll(int channels) {
    if (channels == 0) {
      line.fail("the TNC reports no link channels. Check the firmware and the profile.");
    } else if (profile.extendedPoll()) {
      line.command(Request.EXTENDED_POLL_CHANNEL, "L", counts -> pollUnlessLink(channels, counts));
    } else {
      finish(channels, false);
    }
  }

  /**
   * Tries the extended poll, unless the TNC has answered {@code L} on channel 255 as on a link
   * channel. Polling 255 would then fetch, and so lose, that link's data.
   */
  private void pollUnlessLink(int channels, Reply counts) {
    if (ChannelCounts.parse(counts).isPresent()) {
      finish(channels, false);
    } else {
      line.ask(
          Request.poll(Request.EXTENDED_POLL_CHANNEL),
          reply -> finish(channels, reply.code() != Reply.Code.REFUSED));
    }
  }

  private void finish(int channels, boolean extendedPoll) {
    int window =
        Ints.constrainToRange(answer("O").number().orElse(profile.assumedWindow()), 1, MAX_WINDOW);
    Reply callsign = answer("I");
    boolean asRefusal =
        callsign.code() == Reply.Code.REFUSED
            && (callsign.text().isEmpty() || Callsign.tryParse(callsign.text()).isPresent());
    done.accept(
        new TncInfo(
            text("V"),
            asRefusal ? callsign.text() : text("I"),
            asRefusal,
            channels,
            extendedPoll,
            answer(profile.buffers().query()).number(),
            window,
            answer("F").number()));
  }

  private Reply answer(String command) {
    return answers.getOrDefault(command, Reply.done(0));
  }

  private String text(String command) {
    return answer(command).code() == Reply.Code.TEXT ? answer(command).text() : "";
  }
}
