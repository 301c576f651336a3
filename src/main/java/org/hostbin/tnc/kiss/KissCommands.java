package org.hostbin.tnc.kiss;

import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.hostbin.base.Scheduler;
import org.hostbin.link.Callsign;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.ax25.Xid;
import org.hostbin.tnc.builtin.CommandText;
import org.hostbin.tnc.builtin.CommonCommands;
import org.hostbin.tnc.builtin.Parameter;
import org.hostbin.tnc.builtin.ParameterValues;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * The TNC commands that work on a KISS modem, in the syntax of host mode. Profiles and operators
 * use them to set the link layer's parameters, as they would a TNC's.
 */
final class KissCommands {
  private static final Map<Parameter, Integer> MODEM_COMMANDS =
      Map.of(
          Parameter.TX_DELAY, KissFrame.TX_DELAY,
          Parameter.PERSISTENCE, KissFrame.PERSISTENCE,
          Parameter.SLOT_TIME, KissFrame.SLOT_TIME,
          Parameter.FULL_DUPLEX, KissFrame.FULL_DUPLEX);

  final ParameterValues values = new ParameterValues();
  final CommonCommands common;

  private final ModemPort modem;
  private final IntSupplier linkCount;
  private Callsign mycall;

  KissCommands(
      Callsign mycall, int channels, IntSupplier linkCount, ModemPort modem, Scheduler clock) {
    this.mycall = mycall;
    this.linkCount = linkCount;
    this.modem = modem;
    common = new CommonCommands(channels, linkCount, clock);
  }

  Callsign mycall() {
    return mycall;
  }

  TncDriver.Response execute(String line) {
    CommandText command = CommandText.parse(Request.command(0, line));
    Reply reply =
        command.name().equals("I")
            ? queryOrSetCallsign(command)
            : Parameter.named(command.name())
                .map(parameter -> queryOrSet(command, parameter))
                .orElseGet(() -> common.execute(command));
    return new TncDriver.Response(reply.code() != Reply.Code.REFUSED, reply.text());
  }

  private Reply queryOrSetCallsign(CommandText command) {
    if (!command.isQuery() && linkCount.getAsInt() > 0) {
      return command.refuse(CommandText.NOT_WHILE_CONNECTED);
    }
    return command.queryOrSet(mycall, Callsign::tryParse, call -> mycall = call);
  }

  /** Only what the operator sets is sent to the modem, whose own values may be better than ours. */
  private Reply queryOrSet(CommandText command, Parameter parameter) {
    int max = parameter == Parameter.WINDOW ? Xid.MAX_WINDOW : parameter.max(TncModel.STANDARD);
    return command.queryOrSet(
        values.get(parameter),
        parameter.min,
        max,
        value -> {
          values.set(parameter, value);
          Optional.ofNullable(MODEM_COMMANDS.get(parameter))
              .ifPresent(code -> modem.setParameter(code, value));
        });
  }
}
