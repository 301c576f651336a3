package org.hostbin.tnc.builtin;

import java.util.Optional;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.tnc.ax25.ControlField;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.ax25.FrameType;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * Carries out host-mode requests, with the answers and refusals of TheFirmware 2.7b.
 *
 * <pre>
 * C   connect
 * D   disconnect
 * G   fetch the oldest waiting item; G0 data only, G1 status only
 * I   own callsign
 * L   queue counts and link state; &#64;S is the link state alone
 * &#64;B  free buffers
 * </pre>
 *
 * <p>{@code JHOST} switches host mode. Commands that only set a number are in {@link Parameter},
 * and the rest in {@link CommonCommands}.
 */
final class CommandInterpreter {

  private static final String NO_CALLSIGN = "NO SOURCE CALLSIGN";

  private static final String NOT_CONNECTED = "CHANNEL NOT CONNECTED";

  private static final int CRC_HOST_MODE = 4;

  private final LinkMultiplexer multiplexer;

  /** The argument of the last {@code JHOST}: 0 terminal mode, 1 host mode, 4 CRC host mode. */
  private int hostMode;

  CommandInterpreter(LinkMultiplexer multiplexer) {
    this.multiplexer = multiplexer;
  }

  boolean isInHostMode() {
    return hostMode != 0;
  }

  boolean isInCrcHostMode() {
    return hostMode == CRC_HOST_MODE;
  }

  Reply execute(Request request) {
    CommandText command = CommandText.parse(request);
    if (request.channel() > multiplexer.channels.size()) {
      return onNonLinkChannel(request, command);
    } else if (!request.isCommand()) {
      return write(request, command);
    }
    Reply reply = request.channel() == 0 ? onChannelZero(command) : onLinkChannel(command);
    if (reply.code() == Reply.Code.DATA) {
      multiplexer.links().forEach(FirmwareLink::recheckOwnBusy);
    }
    return reply;
  }

  private Reply onNonLinkChannel(Request request, CommandText command) {
    if (!request.isCommand()) {
      return command.done();
    } else if (request.channel() != Request.EXTENDED_POLL_CHANNEL
        || !command.name().equals("G")
        || !multiplexer.model.extendedPoll()) {
      return command.refuse("INVALID CHANNEL NUMBER");
    }
    StringBuilder waiting = new StringBuilder(multiplexer.channelZero.isEmpty() ? "" : "\1");
    for (LinkChannel channel : multiplexer.channels) {
      if (!channel.queue.isEmpty()) {
        waiting.append((char) (channel.number + 1));
      }
    }
    return command.answer(waiting);
  }

  private Reply write(Request request, CommandText command) {
    if (multiplexer.freeBuffers() < BufferPool.NEEDED_TO_ACCEPT_WRITES) {
      return command.refuse("TNC BUSY - LINE IGNORED");
    } else if (request.channel() != 0) {
      channel(command).link().ifPresent(link -> link.send(request.body()));
    } else if (multiplexer.settings.mycall.isPresent()) {
      ControlField ui = ControlField.unnumbered(FrameType.UI, false);
      multiplexer.transmit(
          Frame.command(
              multiplexer.settings.mycall.get(),
              multiplexer.common.unprotoRoute(),
              ui,
              request.body()));
    } else {
      return command.refuse(NO_CALLSIGN);
    }
    return command.done();
  }

  private Reply onChannelZero(CommandText command) {
    HostQueue queue = multiplexer.channelZero;
    return switch (command.name()) {
      case "G" -> fetch(command, queue);
      case "L" -> command.answer(queue.statusMessages() + " " + queue.receivedFrames());

      default -> onAnyChannel(command, multiplexer.settings);
    };
  }

  private Reply onLinkChannel(CommandText command) {
    LinkChannel channel = channel(command);
    return switch (command.name()) {
      case "G" -> fetch(command, channel.queue);
      case "L" -> command.answer(channel.counts().format());
      case "@S" -> command.answer(channel.counts().state());
      case "C" -> connect(command, channel);
      case "D" -> {
        Reply reply = channel.isIdle() ? command.answer(NOT_CONNECTED) : command.done();
        channel.link().ifPresent(FirmwareLink::disconnect);
        yield reply;
      }
      default -> onAnyChannel(command, channel.settings);
    };
  }

  private Reply onAnyChannel(CommandText command, ParameterValues channelSettings) {
    return switch (command.name()) {
      case "I" -> queryOrSetCallsign(command, channelSettings);

      case "@B" -> command.answer(multiplexer.freeBuffers());
      case "JHOST" -> {
        boolean crc = command.number() == CRC_HOST_MODE && !multiplexer.model.likeFirmware();
        yield command.queryOrSet(hostMode, 0, crc ? CRC_HOST_MODE : 1, mode -> hostMode = mode);
      }
      default ->
          Parameter.named(command.name())
              .map(parameter -> queryOrSetParameter(command, parameter, channelSettings))
              .orElseGet(() -> multiplexer.common.execute(command));
    };
  }

  private static Reply fetch(CommandText command, HostQueue queue) {
    if (command.isQuery()) {
      return queue.take(code -> true);
    } else if (command.number() > 1) {
      return command.refuse("INVALID VALUE: " + command.number());
    }
    return queue.take(code -> (code == Reply.Code.STATUS) == (command.number() == 1));
  }

  private Reply queryOrSetParameter(
      CommandText command, Parameter parameter, ParameterValues channelSettings) {
    ParameterValues target = parameter.isPerChannel() ? channelSettings : multiplexer.settings;
    return command.queryOrSet(
        target.get(parameter),
        parameter.min,
        parameter.max(multiplexer.model),
        value -> {
          target.set(parameter, value);
          if (parameter.isPerChannel()) {
            copyDefaultsToIdleChannels(command);
          }
          if (parameter == Parameter.FRACK && command.channel() != 0) {
            channel(command).enableT1();
          }
        });
  }

  private Reply queryOrSetCallsign(CommandText command, ParameterValues channelSettings) {
    Optional<Callsign> call = Callsign.tryParse(command.argument());
    if (command.isQuery()) {
      return command.answer(channelSettings.mycall.map(Callsign::toString).orElse(""));
    } else if (call.isEmpty()) {
      return command.refuse(CommandText.BAD_CALLSIGN);
    } else if (command.channel() != 0 && !channel(command).isIdle()) {
      return command.refuse(CommandText.NOT_WHILE_CONNECTED);
    }
    channelSettings.mycall = call;
    copyDefaultsToIdleChannels(command);
    return command.done();
  }

  /**
   * As in TheFirmware, setting the callsign or any per-channel parameter on channel 0 resets all of
   * them on every idle channel.
   */
  private void copyDefaultsToIdleChannels(CommandText command) {
    if (command.channel() == 0 && !multiplexer.model.channelsKeepSettings()) {
      multiplexer.channels.stream()
          .filter(LinkChannel::isIdle)
          .forEach(channel -> channel.settings.copyFrom(multiplexer.settings));
    }
  }

  private Reply connect(CommandText command, LinkChannel channel) {
    Optional<Route> route = Route.tryParse(command.argument());
    if (command.isQuery()) {
      return command.answer(
          channel.link().map(link -> link.route().toString()).orElse(NOT_CONNECTED));
    } else if (channel.settings.mycall.isEmpty()) {
      return command.refuse(NO_CALLSIGN);
    } else if (route.isEmpty()) {
      return command.refuse(CommandText.BAD_CALLSIGN);
    }
    Callsign local = channel.settings.mycall.get();
    Callsign remote = route.get().destination();
    if (!channel.isIdle() && !channel.isLinkBetween(local, remote)) {
      return command.refuse("CHANNEL ALREADY CONNECTED");
    } else if (channel.isIdle()
        && multiplexer.channels.stream().anyMatch(c -> c.isLinkBetween(local, remote))) {
      return command.refuse("STATION ALREADY CONNECTED");
    }
    channel.enableT1();
    channel.link().orElseGet(() -> channel.open(route.get())).connect();
    return command.done();
  }

  private LinkChannel channel(CommandText command) {
    return multiplexer.channels.get(command.channel() - 1);
  }
}
