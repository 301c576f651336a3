package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult.Outcome;

/** Two hostbin engines, with the test carrying, watching and damaging their frames. */
class TwoEngines {
  static final Bytes TEXT = Content.prose(60_000, 1);

  ScriptedPeer from = new ScriptedPeer();
  ScriptedPeer to = new ScriptedPeer();
  final List<String> turns = new ArrayList<>();
  UnaryOperator<String> alterFrame = frame -> frame;
  UnaryOperator<String> alterReply = frame -> frame;
  long deliveredBytes;

  /** Packs nothing, for tests that count bytes or should be quick. */
  void sendUncompressed() {
    from.host.protocol = new BinProtocol(true, false);
  }

  /** One link, cut once {@code limit} bytes have reached the receiver. */
  void runLink(Bytes content, long limit) {
    runLink(List.of(Content.file("file", content)), limit);
  }

  void runLink(List<OutgoingFile> files, long limit) {
    from.link = new FakeLink(from.clock);
    to.link = new FakeLink(to.clock);
    from.link.acknowledges = false;
    from.send(files.toArray(OutgoingFile[]::new));
    to.receive();
    long before = deliveredBytes;
    for (List<String> frames = nextTurn(); !frames.isEmpty(); frames = nextTurn()) {
      turns.add(String.join("", frames));
      for (String frame : frames) {
        if (deliveredBytes - before < limit) {
          to.link.says(alterFrame.apply(frame));
          deliveredBytes += frame.length();
        }
      }
      if (deliveredBytes - before >= limit) {
        break;
      }
      from.link.acknowledgeAll();
      carryReplies();
    }
    List.of(from, to).forEach(end -> end.link.ends(LinkEvent.Cause.FAILED));
  }

  /** If the sender has nothing to say, the receiver gets a minute to break the silence. */
  private List<String> nextTurn() {
    List<String> frames = from.link.take();
    if (!frames.isEmpty() || from.link.ended) {
      return frames;
    }
    to.waitSeconds(60);
    carryReplies();
    return from.link.take();
  }

  private void carryReplies() {
    to.link.take().forEach(frame -> from.link.says(alterReply.apply(frame)));
  }

  void assertCompletes(Bytes content) {
    runLink(content, Long.MAX_VALUE);
    assertThat(to.host.files()).isEqualTo(Map.of("file", content));
    assertThat(to.host.fragments()).isEmpty();
    assertThat(from.host.lastAttempt().outcome()).isEqualTo(Outcome.VERIFIED);
  }

  /** The receiver's tag loses its new letters, so the sender sends what release 0.1.0 would. */
  void sendUnchecked() {
    alterReply = frame -> frame.replace("HB1.bmrdl.", "HB1.dl.");
  }
}
