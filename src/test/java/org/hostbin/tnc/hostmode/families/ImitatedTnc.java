package org.hostbin.tnc.hostmode.families;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.wire.CrcDecoder;
import org.hostbin.tnc.hostmode.wire.CrcFrame;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.ReplyDecoder;
import org.hostbin.tnc.hostmode.wire.Request;
import org.hostbin.tnc.hostmode.wire.RequestDecoder;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;

/**
 * Stands between the driver and a built-in TNC, and gives that the habits of another family. The
 * habits come from the makers' documents, not from our profiles, so a wrong profile fails.
 */
abstract class ImitatedTnc implements Port.Receiver {
  /** What the real TNC would have suffered from. A test ends with none. */
  final List<String> violations = new ArrayList<>();

  private final String entry;
  private final boolean crc;
  private final Deque<Consumer<Reply>> awaiting = new ArrayDeque<>();
  private final Deque<Request> leftBehind = new ArrayDeque<>();
  private final RequestDecoder plainRequests = new RequestDecoder();
  private final CrcDecoder crcRequests = CrcDecoder.ofRequests();
  private Port inner;
  private Port host;
  private String typed = "";
  private boolean hostMode;

  ImitatedTnc(String entry, boolean crc) {
    this.entry = entry;
    this.crc = crc;
  }

  abstract TncModel model();

  /** The answer to {@code V}. */
  abstract String version();

  /** {@code command} is empty for data. Pass on to {@link #ask} what needs no imitating. */
  void handle(Request request, String command, Consumer<Reply> answer) {
    ask(request, answer);
  }

  void install(TestStation station, Air air) {
    inner = station.cable;
    inner.start(this);
    inner.write(Content.text("\033JHOST1\r"));
    air.waitSeconds(1);
    MemoryPort cable = new MemoryPort("the imitation", air.clock);
    station.port = cable;
    host = cable.farEnd();
    host.start(
        new Port.Receiver() {
          @Override
          public void received(Bytes bytes) {
            bytes.latin1().chars().forEach(ImitatedTnc.this::fromHost);
          }

          @Override
          public void lost(String reason, boolean orderly) {}
        });
  }

  /** Sets a channel's callsign as another program would, before the driver's next request. */
  final void leaveCallsignOn(int channel, String callsign) {
    leftBehind.add(Request.command(channel, "I " + callsign));
  }

  private void fromHost(int b) {
    if (!hostMode) {
      typed += (char) b;
      hostMode = typed.endsWith(entry);
    } else if (!crc) {
      plainRequests.accept(b).ifPresent(this::request);
    } else if (crcRequests.accept(b).orElse(null) instanceof CrcDecoder.Valid valid) {
      Bytes plain = valid.frame().plain();
      request(new Request(plain.at(0), plain.at(1) == 1, plain.drop(3)));
    }
  }

  private void request(Request request) {
    if (!leftBehind.isEmpty()) {
      ask(leftBehind.remove(), reply -> request(request));
      return;
    }
    String command = request.isCommand() ? request.body().latin1() : "";
    Consumer<Reply> answer =
        reply -> host.write(crc ? CrcFrame.of(reply).encode() : reply.encode());
    if (command.equals("V") && !version().isEmpty()) {
      answer.accept(text(request, version()));
    } else {
      handle(request, command, answer);
    }
  }

  final void ask(Request request, Consumer<Reply> then) {
    awaiting.add(then);
    inner.write(request.encode());
  }

  final void ask(int channel, String command, Consumer<Reply> then) {
    ask(Request.command(channel, command), then);
  }

  static Reply text(Request request, String text) {
    return Reply.withText(request.channel(), Reply.Code.TEXT, text);
  }

  static Reply refusal(Request request, String text) {
    return Reply.withText(request.channel(), Reply.Code.REFUSED, text);
  }

  private Bytes input = Bytes.EMPTY;

  @Override
  public final void received(Bytes bytes) {
    input = awaiting.isEmpty() ? Bytes.EMPTY : input.concat(bytes);
    if (ReplyDecoder.decode(input) instanceof ReplyDecoder.Complete complete) {
      input = Bytes.EMPTY;
      awaiting.remove().accept(complete.reply());
    }
  }

  @Override
  public final void lost(String reason, boolean orderly) {}
}
