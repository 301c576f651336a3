package org.hostbin.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.Program;
import org.hostbin.testing.TestStation;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A program on the API has its calls repeated and its TNC reopened, without doing either itself.
 */
class RedialTest {
  private static final Bytes CONTENT = Content.random(20_000, 1);
  private static final OutgoingFile FILE = Content.file("file", CONTENT);
  private static final Call CALL = Call.to(Route.parse("N0CALL-2")).withRetries(2);

  private final Air air = new Air();
  private final TestStation stationA = air.station("N0CALL-1");
  private final TestStation stationB = air.station("N0CALL-2");
  private final Program a = reopening(stationA);
  private final Program b = reopening(stationB);

  private static Program reopening(TestStation site) {
    Program program =
        new Program(
            listener ->
                site.start(site.host.settings(Option.ANSWERS_CALLS, Option.REOPENS_TNC), listener));
    program.onOffer = FileOffer::accept;
    return program;
  }

  private CompletableFuture<TransferResult> sendHalf(Connection out) {
    CompletableFuture<TransferResult> sent = out.send(FILE, Protocols.bin());
    air.runUntil(() -> b.position() > 10_000);
    return sent;
  }

  private void assertResumes(CompletableFuture<TransferResult> sent) {
    air.runUntil(sent::isDone);
    assertThat(sent.join().outcome()).isEqualTo(Outcome.VERIFIED);
    assertThat(sent.join().offset()).isGreaterThan(10_000);
    assertThat(stationB.host.files()).containsEntry("file", CONTENT);
  }

  private void cutUntilRedial() {
    air.channel.setCut(true);
    air.runUntil(() -> !a.redials.isEmpty());
  }

  @Test
  void oneConnectionCarriesItsFilesAndLinesAcrossACut() {
    Connection out = a.tnc.call(CALL);
    CompletableFuture<TransferResult> sent = sendHalf(out);
    CompletableFuture<TransferResult> next =
        out.send(Content.file("next", Bytes.of(1)), Protocols.bin());
    cutUntilRedial();
    assertThat(out.status().state()).isEqualTo(Connection.State.CALLING);
    assertThat(out.sendLine(Content.text("back again"))).isTrue();
    air.channel.setCut(false);
    assertResumes(sent);
    air.runUntil(next::isDone);
    assertThat(stationB.host.files()).containsKey("next");
    assertThat(b.chat).containsExactly("back again");
    assertThat(a.ends).isEmpty();
    assertThat(b.offers).extracting(FileOffer::wasRequested).containsExactly(false, true, false);
  }

  @ParameterizedTest(name = "at the sender: {0}")
  @ValueSource(booleans = {true, false})
  void aFileOutlivesAnUnpluggedTnc(boolean atSender) {
    CompletableFuture<TransferResult> sent = sendHalf(a.tnc.call(CALL));
    TestStation site = atSender ? stationA : stationB;
    site.unplug();
    air.waitSeconds(120);
    site.pluggedIn = true;
    assertResumes(sent);
    assertThat((atSender ? a : b).tncLosses).hasSize(2).last().isEqualTo("no such device");
  }

  @Test
  void aTncThatStaysAwayEndsTheConnectionAfterItsRetries() {
    CompletableFuture<TransferResult> sent = sendHalf(a.tnc.call(CALL));
    stationA.unplug();
    air.waitSeconds(10);
    CompletableFuture<String> command = a.tnc.command("T");
    air.runUntil(sent::isDone);
    assertThatThrownBy(command::join).hasRootCauseMessage("there is no TNC");
    assertThat(sent.join().outcome()).isEqualTo(Outcome.BROKEN);
    assertThat(sent.join().position()).isGreaterThan(8000);
    assertThat(a.redials).hasSize(2);
    assertThat(a.ends).containsExactly("there is no TNC");
    air.runUntil(a.tnc.leave(Duration.ZERO)::isDone);
    int opens = stationA.opens;
    air.waitSeconds(600);
    assertThat(stationA.opens).isEqualTo(opens);
  }

  @Test
  void withoutTheOptionALostTncIsFinal() {
    TestStation site = air.station("N0CALL-3");
    Program c = new Program(site);
    CompletableFuture<TransferResult> sent = sendHalf(c.tnc.call(CALL));
    site.unplug();
    air.waitSeconds(1);
    assertThat(sent.join().outcome()).isEqualTo(Outcome.BROKEN);
    assertThat(c.redials).isEmpty();
    assertThatThrownBy(() -> c.tnc.call(CALL)).hasMessage("the TNC is closed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"abort", "disconnect", "leave"})
  void thePauseBeforeARedialCanBeEnded(String how) {
    Connection out = a.tnc.call(CALL);
    CompletableFuture<TransferResult> sent = sendHalf(out);
    cutUntilRedial();
    air.channel.setCut(false);
    switch (how) {
      case "abort" -> out.abort();
      case "disconnect" -> out.disconnect();
      default -> a.tnc.leave(Duration.ZERO);
    }
    air.waitSeconds(600);
    assertThat(sent.join().outcome()).isEqualTo(Outcome.CANCELLED);
    assertThat(a.connections).hasSize(1);
    assertThat(a.ends).hasSize(1);
  }

  @Test
  void aLinkWithNothingUnfinishedIsNotCalledAgain() {
    air.runUntil(a.tnc.call(CALL).send(FILE, Protocols.bin())::isDone);
    b.connection().disconnect();
    air.waitSeconds(600);
    assertThat(a.redials).isEmpty();
    assertThat(a.ends).hasSize(1);
  }

  /** The test answers for N0CALL-2, as a BBS would. */
  private Connection typeAndBreak(String... lines) {
    Connection out = a.tnc.call(CALL);
    Stream.of(lines).forEach(line -> out.sendLine(Content.text(line)));
    air.waitSeconds(20);
    b.connection()
        .sendLine(Content.text(lines[0].startsWith("C ") ? "NODE} Connected to N0BBS" : "73"));
    b.connection().send(FILE, Protocols.bin());
    air.runUntil(() -> a.position() > 10_000);
    air.channel.setCut(true);
    air.runUntil(() -> a.redials.size() + a.ends.size() > 0 && !b.ends.isEmpty());
    air.channel.setCut(false);
    b.text.setLength(0);
    air.waitSeconds(120);
    return out;
  }

  @Test
  void ofTheTypedLinesOnlyTheRequestForTheBrokenFileIsRepeated() {
    typeAndBreak("KM 12", "c ya", "BGET file", "thanks");
    assertThat(b.text).hasToString("BGET file\r");
  }

  @Test
  void aWayThroughANodeThatWasTypedIsNotRedialled() {
    Connection out = typeAndBreak("C 2 N0BBS", "BGET file");
    assertThat(out.status().state()).isEqualTo(Connection.State.ENDED);
    assertThat(a.redials).isEmpty();
    assertThat(a.notices).anyMatch(notice -> notice.contains("through a node"));
  }

  @Test
  void anUploadCommandIsRepeatedOnlyWhileItsFileIsUnfinished() {
    Connection out = a.tnc.call(CALL);
    out.ask("D");
    out.ask("BPUT small");
    out.send(Content.file("small", Bytes.of(1)), Protocols.bin());
    out.ask("BPUT file");
    CompletableFuture<TransferResult> sent = sendHalf(out);
    cutUntilRedial();
    air.runUntil(() -> !b.ends.isEmpty() || a.redials.size() == 2);
    air.channel.setCut(false);
    b.text.setLength(0);
    assertResumes(sent);
    assertThat(b.text.toString().strip()).isEqualTo("D\rBPUT file");
  }
}
