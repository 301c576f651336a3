package org.hostbin.tnc.identify;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.agw.AgwDecoder;
import org.hostbin.tnc.agw.AgwProbe;
import org.hostbin.tnc.hostmode.wire.ReplyDecoder;
import org.hostbin.tnc.port.Port;

/**
 * The first bytes to an unknown port. They make it safe to look for host mode, and on TCP they are
 * also an AGWPE request.
 *
 * <pre>
 * Sent      18 01 01 01 01 (serial), or 18 01 20 3f 'R' 00 ... (TCP, 36 bytes)
 *           18 01 05 18 03 01 01 01 01, unless a host-mode reply has come
 * Read by
 * KISS      18 is the type of the frame that the last FEND opened. It is no command, so all that
 *           follows is dropped. 00 would be transmitted, and 01 would set TXDELAY
 * host mode unknown commands on channel 24
 * terminal  18 (CAN) cancels the line
 * converse  CAN cancels the line, and 03 (Ctrl-C) returns to command mode, so that the CR of the
 *           entry string does not end a line of text
 * LinBPQ    the last of four 01 puts it into host mode, at the start of a request
 * AGWPE     the request for its version, in which the radio port 24 plays no part
 * </pre>
 *
 * <p>The AGWPE request must come first and in one piece. Dire Wolf stops serving a client slot
 * after a bad header, and LinBPQ disconnects after half a header.
 */
final class ProbeBytes {
  private static final Bytes CANCEL = Bytes.of(0x18);
  private static final Bytes UNKNOWN_COMMAND = CANCEL.concat(Bytes.of(1, 1, 1, 1));

  /** Input that pauses this long is taken to be complete. */
  private static final Duration QUIET = Duration.ofMillis(50);

  /** {@code timeout} is how long an answer is waited for. */
  private record Step(Bytes bytes, Duration timeout) {}

  private static final Step ON_TCP = new Step(AgwProbe.VERSION_REQUEST, AgwProbe.VERSION_TIMEOUT);
  private static final Step ON_SERIAL = new Step(UNKNOWN_COMMAND, Duration.ofMillis(500));

  /**
   * CAN and Ctrl-C, as the text of another unknown command in case a TNC in host mode is only slow
   * to reply. They go singly, since each byte may complete a request that an earlier host began.
   */
  private static final List<Step> LEAVE_CONVERSE_MODE =
      Stream.concat(
              Bytes.of(0x18, 1, 5, 0x18, 3).split(1).stream(), Stream.of(Bytes.of(1, 1, 1, 1)))
          .map(part -> new Step(part, Duration.ofMillis(100)))
          .toList();

  private static final Duration DESCRIPTION_TIMEOUT = Duration.ofSeconds(3);

  private final Port port;
  private final boolean isTcp;
  private final Alarm alarm;
  private final Consumer<Identity.Agwpe> foundAgwpe;
  private final AgwDecoder agwFrames = new AgwDecoder();
  private final AgwProbe agwProbe = new AgwProbe();
  private Bytes input = Bytes.EMPTY;
  private int stepsSent;

  ProbeBytes(Port port, boolean isTcp, Scheduler scheduler, Consumer<Identity.Agwpe> foundAgwpe) {
    this.port = port;
    this.isTcp = isTcp;
    this.foundAgwpe = foundAgwpe;
    alarm = new Alarm(scheduler);
  }

  /** {@code next} runs unless an AGWPE server has answered by then. One may still answer later. */
  void send(Runnable next) {
    // What comes before our first byte is left over from an earlier host, and is no answer.
    alarm.set(
        QUIET,
        () -> {
          input = Bytes.EMPTY;
          send(isTcp ? ON_TCP : ON_SERIAL, next);
        });
  }

  private void send(Step step, Runnable next) {
    stepsSent++;
    port.write(step.bytes());
    awaitAnswer(
        step.timeout(),
        input.size(),
        () -> {
          if (hasHostModeReply() || stepsSent > LEAVE_CONVERSE_MODE.size()) {
            next.run();
          } else {
            send(LEAVE_CONVERSE_MODE.get(stepsSent - 1), next);
          }
        });
  }

  private void awaitAnswer(Duration left, int sizeAtStart, Runnable then) {
    int before = input.size();
    alarm.set(
        QUIET,
        () -> {
          boolean answered = before > sizeAtStart && input.size() == before;
          if (answered || left.compareTo(QUIET) <= 0) {
            then.run();
          } else {
            awaitAnswer(left.minus(QUIET), sizeAtStart, then);
          }
        });
  }

  /** Also true of half a reply, since on a slow line a long one outlasts the timeout. */
  private boolean hasHostModeReply() {
    ReplyDecoder.Result result = ReplyDecoder.decode(input);
    return (result instanceof ReplyDecoder.Complete reply && reply.surplus().isEmpty())
        || input.startsWith(CANCEL.concat(Bytes.of(2)));
  }

  void received(Bytes bytes) {
    input = input.concat(bytes).take(ReplyDecoder.MAX_REPLY_BYTES);
    if (!isTcp) {
      return;
    }
    boolean toldVersion =
        agwFrames.accept(bytes).stream()
            .anyMatch(frame -> frame.kind() == 'R' && frame.data().size() == 8);
    Identity.Agwpe server = new Identity.Agwpe(agwProbe.accept(bytes));
    if (server.server().isPresent() || (toldVersion && stepsSent > 1)) {
      foundAgwpe.accept(server);
    } else if (toldVersion) {
      stepsSent++;
      port.write(AgwProbe.RADIO_PORTS_REQUEST);
      alarm.set(DESCRIPTION_TIMEOUT, () -> foundAgwpe.accept(server));
    }
  }

  void stop() {
    alarm.cancel();
  }
}
