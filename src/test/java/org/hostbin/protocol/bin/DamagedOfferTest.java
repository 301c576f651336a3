package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.testing.Content;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two hostbins know each other even if the header or its reply is damaged on the way. */
class DamagedOfferTest {
  private static final String NODE_TEXT = "*** Message from SYSOP: QRT soon\r";
  private static final Bytes CONTENT = Content.random(300, 1);

  /** The text with each byte in turn lost or changed, or with a byte put before it. */
  private static List<String> damaged(String text) {
    List<String> all = new ArrayList<>();
    for (int at = 0; at < text.length(); at++) {
      String start = text.substring(0, at);
      all.add(start + text.substring(at + 1));
      for (String wrong : List.of("\r", "#", "7", "x", "\1")) {
        all.add(start + wrong + text.substring(at));
        all.add(start + wrong + text.substring(at + 1));
      }
    }
    return all;
  }

  /** The data gets as far as a node, which acknowledges it and then disconnects. */
  private static Outcome outcomeWithoutVerdict(
      Bytes content, UnaryOperator<String> alterHeader, UnaryOperator<String> alterReply) {
    TwoEngines run = new TwoEngines();
    run.sendUncompressed();
    run.from.send(Content.file("file", content));
    run.to.receive();
    run.to.link.says(alterHeader.apply(String.join("", run.from.link.take())));
    run.to.link.take().stream().limit(1).map(alterReply).forEach(run.from.link::says);
    run.from.waitSeconds(1);
    run.from.link.ends(LinkEvent.Cause.CLOSED);
    return run.from.host.lastAttempt().outcome();
  }

  private static List<String> headerAndReply() {
    List<String> lines = new ArrayList<>();
    UnaryOperator<String> note = line -> lines.add(line) ? line : "";
    outcomeWithoutVerdict(CONTENT, note, note);
    return lines;
  }

  /** Without its "?" a header is exactly that of a program which cannot resume. */
  @Test
  void onlyALostQuestionMarkMakesTheSenderDoWithoutAVerdict() {
    String header = headerAndReply().get(0);
    assertThat(damaged(header))
        .filteredOn(bad -> outcomeWithoutVerdict(CONTENT, any -> bad, same -> same).isComplete())
        .containsOnly(header.replace("?", ""));
  }

  @Test
  void noDamageToTheReplyDoes() {
    String reply = headerAndReply().get(1);
    List<String> replies = damaged(reply);
    for (int at = 0; at < reply.length(); at++) {
      replies.add(reply.substring(0, at) + NODE_TEXT + reply.substring(at));
    }
    assertThat(replies)
        .filteredOn(bad -> outcomeWithoutVerdict(CONTENT, same -> same, any -> bad).isComplete())
        .isEmpty();
  }

  @Test
  void anEmptyFileNeedsItsVerdictToo() {
    assertThat(outcomeWithoutVerdict(Bytes.EMPTY, same -> same, same -> same))
        .isEqualTo(Outcome.BROKEN);
  }

  @Test
  void thePromiseOfAVerdictSurvivesDamageToo() {
    assertThat(damaged("#OK#\r" + BinSyntax.VERDICT_PROMISE + "\r"))
        .filteredOn(bad -> outcomeWithoutVerdict(CONTENT, same -> same, any -> bad).isComplete())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {NODE_TEXT, "*** Message fr", "\1"})
  void textBehindTheHeaderDoesNotCostTheFile(String text) {
    TwoEngines run = new TwoEngines();
    run.alterFrame = frame -> frame.contains("#BIN#") ? frame + text : frame;
    run.assertCompletes(CONTENT);
  }

  @Test
  void noDamageToTheHeaderGetsAWrongFileStored() {
    for (String bad : damaged(headerAndReply().get(0))) {
      TwoEngines run = new TwoEngines();
      run.sendUncompressed();
      run.alterFrame = frame -> frame.contains("#BIN#") ? bad : frame;
      run.runLink(CONTENT, Long.MAX_VALUE);
      Map<String, Bytes> stored = run.to.host.files();
      assertThat(stored.values()).as(bad).isSubsetOf(CONTENT);
    }
  }
}
