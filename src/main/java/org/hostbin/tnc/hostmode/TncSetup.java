package org.hostbin.tnc.hostmode;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.TncCommands;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.hostmode.wire.Reply;

/**
 * Sets a TNC up: sets its callsign ({@code I}), sends the profile's commands, and allows incoming
 * calls ({@code Y}).
 */
final class TncSetup {
  private static final int MAX_TRIES = 3;

  private final HostModeLine line;
  private final TncProfile profile;
  private final Callsign mycall;
  private final Consumer<String> notices;
  private int tries;

  TncSetup(HostModeLine line, TncProfile profile, Callsign mycall, Consumer<String> notices) {
    this.line = line;
    this.profile = profile;
    this.mycall = mycall;
    this.notices = notices;
  }

  /** May be run again at any time; the TNC could have restarted and forgotten everything. */
  void run(boolean answersCalls, Consumer<TncInfo> done) {
    Runnable queryTnc =
        () -> TncQuery.run(line, profile, info -> verifyCallsign(info, answersCalls, done));
    List<String> commands = new ArrayList<>(profile.setup());
    if (profile.has(TncProfile.Quirk.Y_SETS_CHANNELS)) {
      commands.add("Y " + profile.maxChannels());
    }
    setCallsign(() -> AsyncLoop.each(commands.iterator(), this::sendOptional, queryTnc));
  }

  /**
   * Checks the callsign that the TNC reports, and sets it again if it differs: one byte changed on
   * the cable would have the station transmit under another callsign.
   */
  private void verifyCallsign(TncInfo info, boolean answersCalls, Consumer<TncInfo> done) {
    boolean differs =
        !info.callsignAsRefusal()
            && Callsign.tryParse(info.callsign()).filter(call -> !call.equals(mycall)).isPresent();
    if (differs && ++tries < MAX_TRIES) {
      run(answersCalls, done);
      return;
    } else if (differs && !mayTransmitAs(Callsign.parse(info.callsign()))) {
      line.fail(keepsCallsign(Callsign.parse(info.callsign())));
      return;
    } else if (differs) {
      notices.accept("The TNC keeps the callsign " + info.callsign() + ", not " + mycall + ".");
    }
    allowIncomingCalls(answersCalls, info, () -> done.accept(info));
  }

  /** Whether only the SSID differs, or the operator's own set-up commands set a callsign. */
  private boolean mayTransmitAs(Callsign kept) {
    return kept.base().equals(mycall.base())
        || profile.setup().stream().anyMatch(command -> command.matches("(?i)I *\\S+ *"));
  }

  static String keepsCallsign(Callsign kept) {
    return "the TNC keeps the callsign %s and would transmit under it. Switch the TNC off and on."
        .formatted(kept);
  }

  private void setCallsign(Runnable next) {
    line.command(
        0,
        "I " + mycall,
        reply -> {
          if (reply.code() == Reply.Code.REFUSED) {
            requireCallsignIsSet(reply.text(), next);
          } else {
            next.run();
          }
        });
  }

  /** A TNC with a link up may refuse even the callsign it already has. */
  private void requireCallsignIsSet(String refusal, Runnable next) {
    line.command(
        0,
        "I",
        current -> {
          if (Callsign.tryParse(current.text()).equals(Optional.of(mycall))) {
            next.run();
          } else {
            line.fail("the TNC refused the callsign " + mycall + ": " + refusal);
          }
        });
  }

  private void sendOptional(String command, Runnable next) {
    line.command(
        0,
        command,
        reply -> {
          if (reply.code() == Reply.Code.REFUSED) {
            notices.accept(TncCommands.refusedAtSetup(command, reply.text()));
          }
          next.run();
        });
  }

  /**
   * Terminal programs often leave the limit on links at {@code Y 0}, which refuses every caller. If
   * so, this raises it to the number of channels.
   */
  private void allowIncomingCalls(boolean answersCalls, TncInfo info, Runnable next) {
    if (!answersCalls
        || info.callsignAsRefusal()
        || profile.has(TncProfile.Quirk.Y_SETS_CHANNELS)) {
      next.run();
      return;
    }
    line.command(
        0,
        "Y",
        limit -> {
          if (limit.number().equals(OptionalInt.of(0))) {
            sendOptional("Y " + info.channels(), next);
          } else {
            next.run();
          }
        });
  }
}
