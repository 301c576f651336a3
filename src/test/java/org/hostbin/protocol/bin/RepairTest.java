package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hostbin.base.FileViews;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.ScriptedPeer;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RepairTest extends TwoEngines {
  private static final Bytes RANDOM = Content.random(100_000, 1);

  enum Damage {
    CHANGED(rest -> (char) (rest.charAt(0) ^ 1) + rest.substring(1)),
    LOST(rest -> rest.substring(1)),
    ADDED(rest -> "x" + rest),
    NODE_TEXT(rest -> "*** Message from SYSOP: QRT soon\r" + rest),
    REST_OF_FRAME_LOST(rest -> "x");

    private final UnaryOperator<String> ofRest;

    Damage(UnaryOperator<String> ofRest) {
      this.ofRest = ofRest;
    }
  }

  /** Positions count the sender's bytes from its header on. */
  private void damageAt(Damage damage, long... positions) {
    alterFrame =
        frame -> {
          for (long position : positions) {
            int at = (int) (position - deliveredBytes);
            if (at >= 0 && at < frame.length()) {
              return frame.substring(0, at) + damage.ofRest.apply(frame.substring(at));
            }
          }
          return frame;
        };
  }

  private void assertCompletesOnOneLink(Bytes content) {
    assertCompletes(content);
    assertThat(List.of(from.host.outcomes(), to.host.outcomes()))
        .containsOnly(List.of(Outcome.VERIFIED));
  }

  private List<String> requests() {
    return to.link.sent.stream().map(Bytes::latin1).filter(line -> line.contains("AGAIN")).toList();
  }

  @ParameterizedTest
  @EnumSource
  void damageInMidFileCostsLittleAndEndsVerified(Damage damage) {
    damageAt(damage, 50_000);
    assertCompletesOnOneLink(RANDOM);
    assertThat(requests()).hasSize(1);
    assertThat(deliveredBytes).isBetween(100_500L, 110_000L);
    assertThat(to.host.textShown()).isBlank();
    assertThat(to.host.chat()).isEmpty();
    assertThat(from.host.lastAttempt().offset()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"text, true", "text, false", "photo, true"})
  void aPackedStreamIsRepairedToo(String kind, boolean takesModel) {
    Bytes content = kind.equals("text") ? TEXT.take(40_000) : Content.photo(200, 1);
    alterReply = frame -> takesModel ? frame : frame.replace(".bmrdl.", ".brdl.");
    damageAt(Damage.CHANGED, 5000);
    assertCompletesOnOneLink(content);
    assertThat(requests())
        .singleElement()
        .asString()
        .matches("\r.*HB1\\.bmrdl\\..{8}\\.\\d+\\..*\r");
  }

  /** That is the opening line, a head, the bytes around a check, and the end of the stream. */
  @ParameterizedTest
  @EnumSource(names = {"CHANGED", "LOST", "ADDED"})
  void damageAtAnyDelicatePlaceEndsVerified(Damage damage) {
    Bytes content = RANDOM.take(2100);
    TwoEngines clean = new TwoEngines();
    clean.assertCompletes(content);
    int opening = clean.turns.get(0).length();
    int end = (int) clean.deliveredBytes;
    for (int at = opening; at < end; at = at == opening + 55 ? end - 80 : at + 1) {
      RepairTest run = new RepairTest();
      run.damageAt(damage, at);
      run.runLink(content, Long.MAX_VALUE);
      assertThat(run.from.host.outcomes())
          .as("byte %s", at - opening)
          .containsExactly(Outcome.VERIFIED);
      assertThat(run.to.host.files().values()).containsExactly(content);
    }
  }

  @Test
  void aNodesLineBeforeTheOpeningIsNotTakenForAForeignSendersData() {
    alterFrame =
        frame -> {
          if (frame.startsWith("#HB1#") && requests().isEmpty()) {
            to.link.says("*** Message from SYSOP: QRT soon\r");
          }
          return frame;
        };
    assertCompletesOnOneLink(RANDOM.take(9000));
  }

  @Test
  void theExamplesOfTheSpecification() throws IOException {
    sendUncompressed();
    assertCompletes(Content.text("A".repeat(2048)));
    assertThat(turns.get(1)).endsWith(Bytes.ofHex("19 68").latin1() + "AAAAAAAASP\\-#END#\r");
    assertThat(
            PrefixHash.of(FileViews.of(Content.text("123456789")), 9)
                .proof(ExtensionTag.in("#OK#HB1.bmrdl.KR7NYlKW").orElseThrow()))
        .isEqualTo("u0QJ6YhO");
  }

  @ParameterizedTest(name = "{0} bytes held, plain resume allowed: {1}")
  @CsvSource({"15000, false", "20080, true"})
  void aNodesLineBeforeTheOpeningDoesNotCostTheFragment(int delivered, boolean plainResume) {
    Bytes content = RANDOM.take(20_160);
    to.host.mayResume = plainResume;
    runLink(content, delivered);
    int held = to.host.fragments().get(0).size();
    alterFrame =
        frame -> {
          if (frame.startsWith("#HB1#") && requests().isEmpty()) {
            to.link.says("*** Message from SYSOP: " + "QRT soon. ".repeat(15) + "\r");
          }
          return frame;
        };
    assertCompletes(content);
    assertThat(to.host.lastAttempt().offset()).isEqualTo(held);
  }

  @Test
  void aSenderThatHasMissedTheRequestIsAskedAgainLongBeforeTheEnd() {
    Bytes content = Content.random(400_000, 1);
    damageAt(Damage.CHANGED, 5000);
    alterReply = frame -> requests().size() == 1 ? frame.replace("AGAIN", "AGAIM") : frame;
    assertCompletesOnOneLink(content);
    assertThat(deliveredBytes).isLessThan(content.size() + 150_000);
  }

  @Test
  void aDamagedSecondOpeningIsNoticedAtOnce() {
    alterFrame = frame -> requests().size() < 2 ? frame.replaceFirst("^#HB1#", "#HC1#") : frame;
    assertCompletesOnOneLink(RANDOM);
    assertThat(deliveredBytes).isLessThan(116_000);
  }

  @Test
  void aReceiverCannotBuyEndlessRepairsByClaimingEverMoreOfTheFile() throws IOException {
    from.link.acknowledges = false;
    from.send(Content.file("file", RANDOM));
    from.link.says("#OK#HB1.brdl.AAAAAAAA\r");
    for (int length = 5000; length < 70_000 && !from.link.ended; length += 5000) {
      String hash = PrefixHash.of(FileViews.of(RANDOM), length).asHeld().hash();
      from.link.says("BIN-RX AGAIN HB1.brdl.AAAAAAAA." + length + "." + hash + "\r");
    }
    assertThat(from.host.outcomes()).containsExactly(Outcome.BROKEN);
  }

  @Test
  void manyRepairsAreMadeWhileTheyGetTheFileFurther() {
    damageAt(
        Damage.CHANGED,
        10_000,
        20_000,
        30_000,
        40_000,
        50_000,
        60_000,
        70_000,
        80_000,
        90_000,
        100_000);
    assertCompletesOnOneLink(RANDOM);
    assertThat(requests()).hasSize(10);
  }

  @Test
  void aLinkThatDamagesEverythingIsGivenUpAndTheSoundPartKept() {
    alterFrame = frame -> deliveredBytes < 9000 ? frame : frame.replace('\0', '\1');
    runLink(RANDOM, Long.MAX_VALUE);
    assertThat(requests()).hasSize(4);
    assertThat(List.of(from.host.outcomes(), to.host.outcomes()))
        .containsOnly(List.of(Outcome.BROKEN));
    assertThat(to.host.fragments()).containsExactly(RANDOM.take(4 * 2048 - 8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"AGAIN", "mrdl\\.."})
  void aDamagedRequestIsRepeated(String damaged) {
    damageAt(Damage.CHANGED, 5000);
    alterReply = frame -> requests().size() == 1 ? frame.replaceFirst(damaged, "mrdl.!") : frame;
    assertCompletesOnOneLink(RANDOM.take(9000));
    assertThat(requests()).hasSize(2).doesNotHaveDuplicates();
  }

  @Test
  void chatAndAnAbortAreStillReadWhileTheOldStreamIsPassedOver() {
    alterFrame =
        frame ->
            requests().isEmpty()
                ? deliveredBytes > 3000 ? frame.replace('\0', '\1') : frame
                : "junkSP\\-hello\rSP\\-#ABORT#\r";
    runLink(RANDOM, 7000);
    assertThat(to.host.chat()).containsExactly("hello");
    assertThat(to.host.outcomes()).containsExactly(Outcome.ABORTED);
    assertThat(RANDOM.startsWith(to.host.fragments().get(0))).isTrue();
  }

  @Test
  void aSenderStopsIfItIsAskedForTheSamePartForEver() {
    from.send(Content.file("file", RANDOM.take(99)));
    from.link.says("#OK#HB1.brdl.AAAAAAAA\r");
    for (int i = 0; i < 10; i++) {
      assertThat(from.host.attempts()).isEmpty();
      from.link.says("BIN-RX AGAIN HB1.brdl.AAAAAAAA\r");
    }
    assertThat(from.host.outcomes()).containsExactly(Outcome.BROKEN);
  }

  /** Each piece of work with the model takes it that long, while no time passes on the link. */
  private static ScriptedPeer slowComputer(int secondsPerWork) {
    return new ScriptedPeer(
        new VirtualScheduler(
            new Ticker() {
              private long nanos;

              @Override
              public long read() {
                nanos += Duration.ofSeconds(secondsPerWork).toNanos();
                return nanos;
              }
            }));
  }

  @Test
  void aSlowReceiverTakesBackTheModel() {
    to = slowComputer(1);
    assertCompletesOnOneLink(TEXT);
    assertThat(requests()).singleElement().asString().contains("HB1.brdl.");
    assertThat(to.host.notices()).contains("too slow for the best compression");
  }

  @Test
  void aSlowSenderGoesOnWithLzmaAndNeedsNoRepair() {
    from = slowComputer(20);
    assertCompletesOnOneLink(TEXT);
    assertThat(requests()).isEmpty();
    assertThat(from.host.notices()).contains("too slow for the best compression");
    assertThat(deliveredBytes).isLessThan(TEXT.size() * 2 / 5);
  }
}
