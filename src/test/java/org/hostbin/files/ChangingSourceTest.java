package org.hostbin.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.hostbin.Protocols;
import org.hostbin.base.Crc16;
import org.hostbin.data.Bytes;
import org.hostbin.link.Route;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Redial;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that changes while it is sent must not arrive as a mixture that never existed. */
class ChangingSourceTest {
  private static final Bytes OLD = Content.random(20_000, 1);

  private final Air air = new Air(9600, 0, 1);
  private final TestStation sender = air.station("N0CALL-1");
  private final TestStation receiver = air.station("N0CALL-2");
  private final Path path = sender.host.folder.resolveSibling("file");

  private void start(TransferProtocol protocol, SourceFile file) {
    sender.host.protocol = protocol;
    receiver.host.protocol = protocol;
    receiver.receive(false);
    sender.send("N0CALL-2", 0, file);
  }

  @ParameterizedTest(name = "{0} to {1} bytes")
  @CsvSource({
    "bin, 30000",
    "bin, 15000",
    "yapp, 20000",
    "yapp, 30000",
    "xmodem-1k, 20000",
    "xmodem-1k, 30000"
  })
  void whatArrivesIsOneVersionOrNothing(String protocol, int newSize) throws IOException {
    Files.write(path, OLD.toArray());
    try (SourceFile file = new SourceFile(path)) {
      start(Protocols.named(protocol), file);
      air.runUntil(() -> receiver.host.position() > 2000);
      Files.write(path, Content.random(newSize, 2).toArray());
      air.runUntil(() -> sender.end != null && receiver.end != null);
    }

    assertThat(receiver.host.files().values()).isSubsetOf(OLD);
    assertThat(sender.host.lastAttempt().outcome())
        .isEqualTo(receiver.host.files().isEmpty() ? Outcome.FILE_ERROR : Outcome.VERIFIED);
  }

  /** Every record ends in its own CRC, which gives all such files the same one. */
  private static Bytes records(long seed) {
    return Content.random(20_000, seed).split(100).stream()
        .map(data -> data.concat(Bytes.of(Crc16.XMODEM.of(data) >> 8, Crc16.XMODEM.of(data))))
        .reduce(Bytes.EMPTY, Bytes::concat);
  }

  @ParameterizedTest(name = "{0}, undone: {1}")
  @CsvSource({"bin, false", "yapp, false", "yapp, true", "xmodem-1k, false", "xmodem-1k, true"})
  void aChangeThatNoCrcShowsIsNoticed(String protocol, boolean undone) throws IOException {
    assertThat(Crc16.BIN.of(records(1))).isEqualTo(Crc16.BIN.of(records(2)));
    Files.write(path, records(1).toArray());
    try (SourceFile file = new SourceFile(path)) {
      start(protocol.equals("bin") ? BinProtocol.PLAIN : Protocols.named(protocol), file);
      air.runUntil(() -> receiver.host.position() > 2000);
      Files.write(path, records(2).toArray());
      air.runUntil(() -> receiver.host.position() > 9000);
      Files.write(path, records(undone ? 1 : 2).toArray());
      air.runUntil(() -> sender.end != null && receiver.end != null);
    }
    assertThat(sender.host.lastAttempt().detail()).isEqualTo(FailureReasons.FILE_CHANGED);
    assertThat(receiver.host.files()).isEmpty();
  }

  @ParameterizedTest(name = "as a new file: {0}")
  @ValueSource(booleans = {false, true})
  void aFileThatChangedBeforeItsTurnIsSentAsItIsThen(boolean replaced) throws IOException {
    Files.write(path, OLD.take(100).toArray());
    try (SourceFile file = new SourceFile(path)) {
      if (replaced) {
        Files.delete(path);
      }
      Files.write(path, OLD.toArray());
      start(Protocols.bin(), file);
      air.runUntil(() -> sender.end != null);
    }
    assertThat(receiver.host.files()).isEqualTo(Map.of("file", OLD));
  }

  @Test
  void aWrappedFileIsMadeAgainForTheAttemptAfterABreak() throws Exception {
    Files.write(path, OLD.toArray());
    Bytes longer = OLD.concat(Content.text("more"));
    try (SourceFiles sources = new SourceFiles()) {
      receiver.receive(true);
      sender.send(
          "N0CALL-2",
          1,
          sources.derive(opened -> new Packer(opened, notice -> {}).binaryTwo(List.of(path))));
      air.runUntil(() -> receiver.host.position() > 2000);
      air.channel.setCut(true);
      air.runUntil(() -> !sender.host.all(Redial.class).isEmpty());
      Files.write(path, longer.toArray());
      air.channel.setCut(false);
      air.runUntil(() -> sender.end != null);
    }
    assertThat(sender.host.outcomes()).containsExactly(Outcome.BROKEN, Outcome.VERIFIED);
    Bytes archive = Iterables.getOnlyElement(receiver.host.files().values());
    assertThat(archive.drop(128).take(longer.size())).isEqualTo(longer);
  }

  @ParameterizedTest(name = "to {0} bytes")
  @ValueSource(ints = {10, 50})
  void aFileThatFailsBeforeItsFirstFrameDoesNotCostTheNextOne(int newSize) throws IOException {
    Files.write(path, OLD.take(50).toArray());
    try (SourceFile file = new SourceFile(path)) {
      receiver.receive(false);
      Connection connection = sender.open(new Listener() {}).call(Route.parse("N0CALL-2"));
      CompletableFuture<TransferResult> first = connection.send(file, Protocols.bin());
      // In another variant of the protocol, so that the two do not go as a batch.
      CompletableFuture<TransferResult> next =
          connection.send(Content.file("next", OLD), new BinProtocol(true, false));
      air.runUntil(
          () ->
              sender.cable.requests.stream()
                  .anyMatch(request -> request.body().latin1().contains("#BIN#")));
      Files.write(path, Content.random(newSize, 2).toArray());
      air.runUntil(next::isDone);

      assertThat(first.join().outcome()).isEqualTo(Outcome.FILE_ERROR);
      assertThat(next.join().outcome()).isEqualTo(Outcome.VERIFIED);
    }
    assertThat(receiver.host.files()).isEqualTo(Map.of("next", OLD));
  }
}
