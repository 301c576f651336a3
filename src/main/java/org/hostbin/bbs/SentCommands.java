package org.hostbin.bbs;

import com.google.common.collect.EvictingQueue;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Remembers which transfers the lines that were sent on one link have asked for. */
public final class SentCommands {
  /** More requests than anyone types ahead. */
  private static final int MAX_DOWNLOADS = 20;

  private final Queue<BbsCommand> downloads = EvictingQueue.create(MAX_DOWNLOADS);
  private @Nullable BbsCommand last;

  public void add(BbsCommand command) {
    // A request with wildcards has no last file, so it is taken to end with the next line.
    downloads.removeIf(BbsCommand::hasWildcard);
    last = command;
    if (command.isDownload()) {
      downloads.add(command);
    }
  }

  /** The download command that asked for this file. It is not used for a second file. */
  public Optional<BbsCommand> takeRequestFor(String offeredName) {
    Optional<BbsCommand> request =
        offeredName.isEmpty()
            ? takeLastIf(BbsCommand::isDownload)
            : downloads.stream().filter(command -> command.asksFor(offeredName)).findFirst();
    request.filter(command -> !command.hasWildcard()).ifPresent(downloads::remove);
    last = null;
    return request;
  }

  /** The last line, if no transfer has followed it yet and it is of that kind. */
  public Optional<BbsCommand> takeLastIf(Predicate<BbsCommand> kind) {
    Optional<BbsCommand> command = Optional.ofNullable(last).filter(kind);
    last = null;
    return command;
  }
}
