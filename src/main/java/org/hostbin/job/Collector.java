package org.hostbin.job;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.hostbin.base.LineBuffer;
import org.hostbin.bbs.WaitingNotice;
import org.hostbin.data.Bytes;
import org.hostbin.radio.Answer;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;

/**
 * Collects the files that a station's greeting announces, after the connection's other work, and
 * then disconnects.
 */
public final class Collector implements Listener {
  private final LineBuffer lines = new LineBuffer();
  private Optional<CompletableFuture<Answer>> request = Optional.empty();

  @Override
  public void connected(Connection connection) {
    lines.takeUnfinished();
  }

  /** It asks only once. After a redial the connection repeats the request if it has to. */
  @Override
  public void text(Connection connection, Bytes text) {
    if (lines.add(text).stream().anyMatch(line -> WaitingNotice.announcesFiles(line.latin1()))
        && request.isEmpty()) {
      request = Optional.of(connection.collect());
      connection.disconnectWhenIdle(Duration.ZERO);
    }
  }

  /** Whether files were announced, and not all of them were offered. */
  boolean isUnfinished() {
    return request
        .map(asked -> asked.getNow(new Answer(Answer.Kind.UNANSWERED, "")))
        .filter(answer -> answer.kind() != Answer.Kind.ANSWERED)
        .isPresent();
  }
}
