package org.hostbin.serve;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.regex.Pattern;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/** Collects a caller's commands from its text, and limits how many commands and errors it gets. */
final class CallerCommands {
  /** These two limits stop two automatic stations from answering each other for ever. */
  private static final int MAX_COMMANDS = 100;

  private static final int MAX_ERRORS = 5;

  private static final Pattern BARE_COMMAND = Pattern.compile("(?i)\\s*(?:help|\\?|dir)\\s*");

  private final String peer;
  private final ServerContext context;
  private final LineBuffer lines = new LineBuffer();
  private final Deque<RemoteCommand> waiting = new ArrayDeque<>();
  private int count;
  private int errors;
  private boolean hasHinted;

  CallerCommands(String peer, ServerContext context) {
    this.peer = peer;
    this.context = context;
  }

  void read(Bytes text) {
    for (Bytes bytes : lines.add(text)) {
      String line = Text.decode(bytes);
      Optional<RemoteCommand> command = RemoteCommand.parse(line, context.protocols());
      if (command.isPresent() && ++count <= MAX_COMMANDS) {
        waiting.add(command.get());
      } else if (!hasHinted && BARE_COMMAND.matcher(line).matches()) {
        // Only once, since another automatic station might answer the hint with the same word.
        hasHinted = true;
        waiting.add(new RemoteCommand(RemoteCommand.Verb.HINT, Optional.empty(), ""));
      }
      if (!line.isBlank() && count <= MAX_COMMANDS) {
        context.log().accept(new LogEntry.Line(peer, line, command.isPresent()));
      }
    }
  }

  boolean hasNext() {
    return errors < MAX_ERRORS && !waiting.isEmpty();
  }

  RemoteCommand next() {
    return waiting.removeFirst();
  }

  /**
   * A file is being offered. Returns the name from an upload command that came in the same frame as
   * the offer, and so has not been carried out yet.
   */
  Optional<String> takeUploadName() {
    // YAPP's opening, when it is joined to other text, must not become the start of a command.
    lines.takeUnfinished();
    boolean isWaiting = !waiting.isEmpty() && waiting.getLast().verb() == RemoteCommand.Verb.UPLOAD;
    return isWaiting ? Optional.of(waiting.removeLast().argument()) : Optional.empty();
  }

  /** The counts stay, or a reset of the link would buy the caller more commands. */
  void clear() {
    waiting.clear();
    lines.takeUnfinished();
  }

  /** A caller that delivers files is doing useful work, and may give more commands. */
  void countUpload() {
    count = 0;
  }

  void countError() {
    errors++;
  }

  /** Present when the caller has reached one of the limits. */
  Optional<String> reasonToHangUp() {
    if (errors >= MAX_ERRORS) {
      return Optional.of("Too many errors.");
    }
    return Optional.of("Too many commands.")
        .filter(any -> count > MAX_COMMANDS && waiting.isEmpty());
  }
}
