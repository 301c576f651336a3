package org.hostbin.serve;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.yapp.YappProtocol;

/** What a caller has typed, and how much of the station's patience it has used up. */
final class CallerCommands {
  /** Together these end any exchange with another machine, however it answers. */
  private static final int MAX_COMMANDS = 100;

  private static final int MAX_FAULTS = 5;

  private final Consumer<LogEntry> log;
  private final LineBuffer lines = new LineBuffer();
  private final Deque<RemoteCommand> commands = new ArrayDeque<>();
  private int commandCount;
  private int faults;

  CallerCommands(Consumer<LogEntry> log) {
    this.log = log;
  }

  void heard(String peer, Bytes text) {
    for (Bytes bytes : lines.add(text)) {
      String line = Text.decode(bytes);
      Optional<RemoteCommand> command = RemoteCommand.parse(line);
      if (command.isPresent() && ++commandCount <= MAX_COMMANDS) {
        commands.add(command.get());
      }
      if (!line.isBlank() && commandCount <= MAX_COMMANDS) {
        log.accept(new LogEntry.Line(peer, line, command.isPresent()));
      }
    }
  }

  boolean hasNext() {
    return faults < MAX_FAULTS && !commands.isEmpty();
  }

  RemoteCommand next() {
    return commands.removeFirst();
  }

  /** An upload command in the frame of its header has not had its turn when the file is opened. */
  Optional<RemoteCommand> takeUploadCommand() {
    boolean isWaiting =
        !commands.isEmpty() && commands.getLast().verb() == RemoteCommand.Verb.PUT_BIN;
    return isWaiting ? Optional.of(commands.removeLast()) : Optional.empty();
  }

  /** A sender waits after SI, so those bytes in the middle of a frame are something else. */
  boolean takeYappOpening() {
    boolean isOpening = lines.unfinished().endsWith(YappProtocol.opening());
    if (isOpening) {
      lines.takeUnfinished();
      commandCount++;
    }
    return isOpening;
  }

  void uploaded() {
    commandCount = 0;
  }

  void failed() {
    faults++;
  }

  /** Present when the caller has had its share. */
  Optional<String> reasonToHangUp() {
    if (faults >= MAX_FAULTS) {
      return Optional.of("Too many errors.");
    }
    return Optional.of("Too many commands.")
        .filter(any -> commandCount > MAX_COMMANDS && commands.isEmpty());
  }

  /** The counts stay, or a reset would buy a new share. */
  void forgetText() {
    commands.clear();
    lines.takeUnfinished();
  }
}
