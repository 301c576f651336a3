package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Content;
import org.hostbin.testing.FakeLink;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our sender against our receiver, with the frames carried across by the test. */
class BinPropertiesTest {
  /** One link's life. It keeps frames if {@code chunkBytes} is 0, and is a stream otherwise. */
  private static void connect(
      ScriptedPeer from,
      ScriptedPeer to,
      Bytes content,
      int frameBytes,
      long cutAfter,
      int chunkBytes) {
    for (ScriptedPeer end : List.of(from, to)) {
      end.link = new FakeLink(end.clock);
      end.link.frameBytes = frameBytes;
      end.link.packetRadio = chunkBytes == 0;
    }
    from.send(Content.file("file", content));
    to.receive();
    long carried = 0;
    for (List<String> frames = from.link.take(); !frames.isEmpty(); frames = from.link.take()) {
      for (Bytes frame : regroup(frames, chunkBytes)) {
        if (carried >= cutAfter) {
          to.link.ends(LinkEvent.Cause.FAILED);
          from.interrupt();
          from.waitSeconds(1);
          return;
        }
        to.link.says(frame);
        carried += frame.size();
      }
      // The context model is slow, so it is offered for one size in eight.
      String letters = content.size() % 8 == 0 ? ".bmrdl." : ".brdl.";
      List<String> replies =
          Lists.transform(to.link.take(), one -> one.replace(".bmrdl.", letters));
      regroup(replies, chunkBytes).forEach(from.link::says);
    }
    to.waitSeconds(45);
    to.link.ends(LinkEvent.Cause.CLOSED);
  }

  private static List<Bytes> regroup(List<String> frames, int chunkBytes) {
    return chunkBytes == 0
        ? frames.stream().map(Bytes::ofLatin1).toList()
        : Content.text(String.join("", frames)).split(chunkBytes);
  }

  private static void assertArrives(Bytes content, int frameBytes, long cutAfter, int chunkBytes) {
    // A foreign sender, another hostbin, and one that leaves awkward content as it is.
    for (BinProtocol sender :
        List.of(BinProtocol.PLAIN, BinProtocol.DEFAULT, new BinProtocol(true, false))) {
      assertArrives(sender, content, frameBytes, cutAfter, chunkBytes);
    }
  }

  private static void assertArrives(
      BinProtocol sender, Bytes content, int frameBytes, long cutAfter, int chunkBytes) {
    ScriptedPeer from = new ScriptedPeer();
    ScriptedPeer to = new ScriptedPeer();
    from.host.protocol = sender;
    connect(from, to, content, frameBytes, cutAfter, chunkBytes);
    if (to.host.files().isEmpty()) {
      to.host.fragments().forEach(held -> assertThat(held).isEqualTo(content.take(held.size())));
      long arrived = to.host.position();
      connect(from, to, content, frameBytes, Long.MAX_VALUE, chunkBytes);
      // Only a tail that looks like an abort or a node's message is asked for again; on a stream,
      // also what follows a piece that may have been chat.
      long least =
          to.host.chat().isEmpty() && !sender.compress()
              ? arrived - 512 - Math.max(frameBytes, chunkBytes)
              : 0;
      assertThat(to.host.lastAttempt().offset()).isGreaterThanOrEqualTo(least);
    }
    assertThat(to.host.files()).isEqualTo(Map.of("file", content));
    assertThat(to.host.fragments()).isEmpty();
    assertThat(to.host.textShown()).doesNotContain("END#");
    assertThat(to.host.lastAttempt().outcome()).isEqualTo(TransferResult.Outcome.VERIFIED);
  }

  @Property(tries = 200, seed = "1")
  void anyContentFrameSizeAndCutPointGivesAnIdenticalFile(
      @ForAll long seed,
      @ForAll @IntRange(max = 3000) int size,
      @ForAll @IntRange(min = 1, max = 256) int frameBytes,
      @ForAll @IntRange(max = 100) int cutPercent) {
    assertArrives(Content.awkward(size, seed), frameBytes, (size + 50L) * cutPercent / 100, 0);
  }

  @Property(tries = 200, seed = "2")
  void soDoesAStreamThatIsReadInAnyPieces(
      @ForAll long seed,
      @ForAll @IntRange(max = 3000) int size,
      @ForAll @IntRange(min = 1, max = 600) int chunkBytes,
      @ForAll @IntRange(max = 100) int cutPercent) {
    assertArrives(Content.awkward(size, seed), 256, (size + 50L) * cutPercent / 100, chunkBytes);
  }

  @Property(tries = 300, seed = "3")
  void noFrameOfDataBeginsLikeChatOrAnAbort(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 256) int frameBytes) throws IOException {
    Bytes content = Content.awkward(1500, seed);
    PlainFramer framer = new PlainFramer(Content.file("file", content), 0, piece -> {});
    StringBuilder joined = new StringBuilder();
    while (!framer.isAtEnd()) {
      String frame = framer.next(frameBytes).latin1();
      assertThat(frame)
          .hasSizeBetween(1, frameBytes)
          .doesNotMatch("(?s)(SP\\\\-|\r?#ABORT#\r|\n#ABORT#\n).*");
      joined.append(frame);
    }
    assertThat(joined).hasToString(content.latin1());
  }

  @ParameterizedTest(name = "pattern {index}")
  @ValueSource(strings = {"SP\\-", "\r#ABORT#\r", "#ABORT#\r", "\0", "#BIN#9\r", ""})
  void aFileOfNothingButOnePatternSurvivesEveryKindOfCut(String pattern) {
    Bytes content = Content.text(pattern.repeat(300));
    for (int frameBytes : new int[] {1, 4, 9, 256}) {
      for (int cut : new int[] {0, 40, 41, content.size() / 2, content.size() + 30, 1 << 30}) {
        assertArrives(content, frameBytes, cut, 0);
        assertArrives(content, 256, cut, frameBytes);
      }
    }
  }
}
