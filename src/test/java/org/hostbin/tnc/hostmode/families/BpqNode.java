package org.hostbin.tnc.hostmode.families;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.wire.ChannelCounts;
import org.hostbin.tnc.hostmode.wire.LinkStatus;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/** LinBPQ's emulation, as its source has it and as it answered when it was run. */
final class BpqNode extends ImitatedTnc {
  private static final int BUFFERS = 600;
  private static final Pattern CALL = Pattern.compile("C 1 (\\S+)()|C (\\S+) 1( .+)");

  /** A session with the node, which is up as soon as a call has been asked for. */
  private static final class NodeStream {
    final Deque<String> statuses = new ArrayDeque<>();
    final Deque<Bytes> data = new ArrayDeque<>();
    boolean up;
    boolean calling;
    int queued;
  }

  private final List<NodeStream> streams =
      IntStream.range(0, 5).mapToObj(n -> new NodeStream()).toList();

  BpqNode() {
    super("\033JHOST1\r", false);
  }

  @Override
  TncModel model() {
    return new TncModel(4, 100_000, false, false, true);
  }

  @Override
  String version() {
    return "DSPTNC Firmware V.1.3a, (C) 2005-2010 SCS GmbH & Co.";
  }

  @Override
  void handle(Request request, String command, Consumer<Reply> answer) {
    int channel = request.channel() < streams.size() ? request.channel() : 1;
    NodeStream stream = streams.get(channel);
    Reply done = Reply.done(request.channel());
    if (command.equals("G")) {
      collect(channel, () -> answer.accept(poll(request, stream)));
    } else if (command.equals("L")) {
      String counts = "%s %s 0 0 0 %s";
      collect(
          channel,
          () ->
              answer.accept(
                  text(
                      request,
                      counts.formatted(
                          stream.statuses.size(), stream.data.size(), stream.up ? 4 : 0))));
    } else if (command.equals("@B")) {
      countBuffers(1, free -> answer.accept(text(request, "" + free)));
    } else if (command.startsWith("I")) {
      ask(request, set -> ask(channel, "I", call -> answer.accept(refusal(request, call.text()))));
    } else if (command.startsWith("C ")) {
      call(channel, command, () -> answer.accept(done));
    } else if (command.equals("D")) {
      change(stream, false, "(" + channel + ") DISCONNECTED fm 0:SWITCH\r");
      ask(channel, "D", reply -> answer.accept(done));
    } else if (command.equals("Y")) {
      violations.add("a bare Y, which destroys all channels but one");
      answer.accept(done);
    } else if (command.equals("\1\1")) {
      answer.accept(refusal(request, "INVALID COMMAND"));
    } else {
      // The node's own settings rule the radio.
      ask(request.isCommand() ? Request.command(0, "O 7") : request, reply -> answer.accept(done));
    }
  }

  private static Reply poll(Request request, NodeStream stream) {
    if (!stream.statuses.isEmpty()) {
      return Reply.withText(request.channel(), Reply.Code.STATUS, stream.statuses.remove());
    }
    return stream.data.isEmpty()
        ? Reply.done(request.channel())
        : new Reply(request.channel(), Reply.Code.DATA, stream.data.remove());
  }

  private void call(int channel, String command, Runnable done) {
    NodeStream stream = streams.get(channel);
    change(stream, true, "(" + channel + ") CONNECTED to SWITCH\r");
    Matcher call = CALL.matcher(command);
    stream.calling = call.matches();
    if (stream.calling) {
      ask(channel, call.replaceFirst("C $1$3$4"), reply -> done.run());
    } else {
      stream.data.add(
          Content.text("NODE:N0NODE} Downlink connect needs port number - C P CALLSIGN\r"));
      done.run();
    }
  }

  private static void change(NodeStream stream, boolean up, String status) {
    if (stream.up != up) {
      stream.up = up;
      stream.statuses.add(status);
    }
  }

  /** Moves all that the radio side has into the stream, which loses its order. */
  private void collect(int channel, Runnable done) {
    NodeStream stream = streams.get(channel);
    ask(
        channel,
        "G",
        item -> {
          if (item.code() == Reply.Code.DONE) {
            done.run();
            return;
          } else if (item.code() == Reply.Code.DATA) {
            stream.data.add(item.body());
          } else if (item.code() == Reply.Code.STATUS && channel > 0) {
            translate(channel, stream, LinkStatus.parse(item.text()));
          }
          collect(channel, done);
        });
  }

  private static void translate(int channel, NodeStream stream, LinkStatus status) {
    String peer = status.route().orElseThrow().destination().toString();
    boolean connected = status.kind() == LinkStatus.Kind.CONNECTED;
    if (stream.calling) {
      String words =
          connected
              ? "Connected to "
              : status.kind() == LinkStatus.Kind.BUSY ? "Busy from " : "Failure with ";
      stream.data.add(Content.text("NODE:N0NODE} " + words + peer + "\r"));
      stream.calling = false;
    } else if (status.kind() != LinkStatus.Kind.LINK_RESET) {
      String words = connected ? "CONNECTED to " + peer : "DISCONNECTED fm 0:SWITCH";
      change(stream, connected, "(" + channel + ") " + words + "\r");
    }
  }

  private void countBuffers(int channel, IntConsumer then) {
    if (channel == streams.size()) {
      then.accept(BUFFERS - streams.stream().mapToInt(s -> s.queued + s.data.size()).sum());
      return;
    }
    ask(
        channel,
        "L",
        reply -> {
          ChannelCounts counts = ChannelCounts.parse(reply).orElseThrow();
          streams.get(channel).queued = counts.unsent() + counts.unacknowledged();
          countBuffers(channel + 1, then);
        });
  }
}
