package org.hostbin.tnc.hostmode;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.hostmode.wire.Reply;

/**
 * Gives a link channel the callsign ({@code I}) and link parameters that were set on channel 0.
 *
 * <p>TheFirmware copies them to its idle channels by itself. WA8DED's firmware does so only at
 * power-up and after a disconnect, and LinBPQ keeps a channel's callsign for ever, so there a
 * channel can still have the callsign of whoever used the TNC last. Every TNC is therefore asked,
 * whatever its profile, and only what differs is written.
 */
final class ChannelSettings {
  /** FRACK, the number of tries and MAXFRAME. */
  private static final List<String> LINK_PARAMETERS = List.of("F", "N", "O");

  private final HostModeLine line;
  private final Callsign mycall;

  ChannelSettings(HostModeLine line, Callsign mycall) {
    this.line = line;
    this.mycall = mycall;
  }

  /**
   * Sets the callsign of an idle channel, and reads it back. {@code done} gets the other callsign
   * if the channel has kept one.
   */
  void setCallsign(int channel, Consumer<Optional<Callsign>> done) {
    line.command(
        channel,
        "I",
        own -> {
          Optional<Callsign> found = Callsign.tryParse(own.text());
          if (found.isPresent() && !found.get().equals(mycall)) {
            writeCallsignUnlessChosen(channel, found.get(), done);
          } else if (found.isEmpty() && own.code() != Reply.Code.REFUSED) {
            // The TNC may accept a callsign that we cannot read, and would transmit under it.
            writeCallsign(channel, done);
          } else {
            // A refusal without a callsign means that the channel uses that of channel 0.
            done.accept(Optional.empty());
          }
        });
  }

  /** Channel 0 has another callsign than ours only if the operator has given {@code I} there. */
  private void writeCallsignUnlessChosen(
      int channel, Callsign found, Consumer<Optional<Callsign>> done) {
    line.command(
        0,
        "I",
        common -> {
          if (Callsign.tryParse(common.text()).equals(Optional.of(found))) {
            done.accept(Optional.empty());
          } else {
            writeCallsign(channel, done);
          }
        });
  }

  private void writeCallsign(int channel, Consumer<Optional<Callsign>> done) {
    line.command(channel, "I " + mycall, written -> readOtherOperator(channel, done));
  }

  /** {@code done} gets the channel's callsign if it differs from ours in more than the SSID. */
  void readOtherOperator(int channel, Consumer<Optional<Callsign>> done) {
    line.command(
        channel,
        "I",
        reply ->
            done.accept(
                Callsign.tryParse(reply.text())
                    .filter(call -> !call.base().equals(mycall.base()))));
  }

  /** May be used on a link that is up. A parameter that the TNC does not report is left alone. */
  void copyLinkParameters(int channel, Runnable done) {
    AsyncLoop.each(
        LINK_PARAMETERS.iterator(),
        (command, next) ->
            line.command(0, command, common -> copy(channel, command, common.number(), next)),
        done);
  }

  private void copy(int channel, String command, OptionalInt wanted, Runnable next) {
    if (wanted.isEmpty()) {
      next.run();
      return;
    }
    line.command(
        channel,
        command,
        own -> {
          if (own.number().isEmpty() || own.number().equals(wanted)) {
            next.run();
          } else {
            line.command(channel, command + " " + wanted.getAsInt(), reply -> next.run());
          }
        });
  }
}
