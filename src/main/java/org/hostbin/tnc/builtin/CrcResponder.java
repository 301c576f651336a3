package org.hostbin.tnc.builtin;

import java.util.function.Function;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.hostmode.wire.CrcDecoder;
import org.hostbin.tnc.hostmode.wire.CrcFrame;
import org.hostbin.tnc.hostmode.wire.Reply;
import org.hostbin.tnc.hostmode.wire.Request;

/**
 * The TNC's side of CRC host mode. A damaged request is asked for again, and a repeated one gets
 * the last reply without being carried out twice.
 */
final class CrcResponder {
  private final CrcDecoder decoder = CrcDecoder.ofRequests();
  private final Function<Request, Reply> execute;
  private Bytes lastReply = Bytes.EMPTY;
  private boolean lastSequence;

  CrcResponder(Function<Request, Reply> execute) {
    this.execute = execute;
  }

  /**
   * Takes one byte from the host, and returns the bytes to send back: none until a request ends.
   */
  Bytes accept(int b) {
    return decoder
        .accept(b)
        .map(
            result ->
                result instanceof CrcDecoder.Valid valid
                    ? answer(valid.frame())
                    : CrcFrame.REPEAT_REQUEST)
        .orElse(Bytes.EMPTY);
  }

  private Bytes answer(CrcFrame frame) {
    if (frame.restart() || frame.sequence() != lastSequence || lastReply.isEmpty()) {
      Bytes plain = frame.plain();
      lastSequence = frame.sequence();
      lastReply =
          CrcFrame.of(execute.apply(new Request(plain.at(0), plain.at(1) == 1, plain.drop(3))))
              .encode();
    }
    return lastReply;
  }
}
