package org.hostbin.bbs;

import com.google.common.base.Ascii;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Words the commands that list, download and upload files, in the dialect of one station. */
public final class FileCommands {
  private final PeerIdentity peer;

  /** The commands that lead to the files and have not been sent yet; null until it is known. */
  private @Nullable Deque<String> wayIn;

  public FileCommands(PeerIdentity peer) {
    this.peer = peer;
  }

  /** Why the station cannot be given this command, if that is so. */
  public Optional<String> obstacle(BbsCommand command, String station) {
    Dialect dialect = peer.dialect();
    if (peer.isBbs() && !peer.isRecognised()) {
      return Optional.of(
          station + " is a BBS whose commands hostbin does not know. Name or write its dialect");
    } else if (wouldIgnoreFolder(command)) {
      return Optional.of(
          "%s (%s) has no command to list a folder".formatted(station, dialect.description()));
    } else if (wordsFor(command).isPresent()) {
      return Optional.empty();
    } else if (dialect.kind() == Dialect.Kind.NODE) {
      return Optional.of(
          "%1$s is a node and has no files. Name the BBS, and go through %1$s".formatted(station));
    } else if (command.isCollecting()) {
      return Optional.of(
          "%s (%s) keeps no files for collecting. Name the files to get"
              .formatted(station, dialect.description()));
    }
    return Optional.of(
        "%s (%s) has no command to %s files"
            .formatted(station, dialect.description(), Ascii.toLowerCase(command.kind().name())));
  }

  private boolean wouldIgnoreFolder(BbsCommand command) {
    Optional<String> words = wordsFor(command);
    return command.kind() == BbsCommand.Kind.LIST
        && !command.argument().isEmpty()
        && words.isPresent()
        && words.equals(wordsFor(BbsCommand.byDialect(BbsCommand.Kind.LIST, "")));
  }

  /**
   * The next command that must come before any file command, given the prompt at which the station
   * has stopped. The operator may have entered the file area already, or have left it again.
   */
  public Optional<String> nextOnTheWayIn(String prompt) {
    LinePatterns areaPrompts = peer.dialect().lines(LineKind.FILE_AREA_PROMPT);
    if (areaPrompts.matches(prompt)) {
      wayIn = new ArrayDeque<>();
    } else if (wayIn == null) {
      wayIn = new ArrayDeque<>(peer.dialect().files().enter());
    }
    return Optional.ofNullable(wayIn.poll());
  }

  /** The command that leads back to the main prompt, if this prompt is that of the file area. */
  public Optional<String> wayOut(String prompt) {
    return peer.dialect()
        .command(CommandKind.LEAVE, Map.of())
        .filter(any -> peer.dialect().lines(LineKind.FILE_AREA_PROMPT).matches(prompt));
  }

  /** A command on the way in has failed, and may be tried again. */
  public void startOver() {
    wayIn = null;
  }

  /** The operator has sent a line, which may have led anywhere. */
  public void forgetPlace() {
    if (!peer.dialect().lines(LineKind.FILE_AREA_PROMPT).isEmpty()) {
      wayIn = null;
    }
  }

  /** An empty line means that the transfer starts without a command. */
  public Optional<String> wordsFor(BbsCommand command) {
    Dialect dialect = peer.dialect();
    String argument = command.argument();
    return switch (command.kind()) {
      case LIST ->
          dialect
              .command(CommandKind.LIST_FOLDER, Map.of("folder", argument))
              .filter(any -> !argument.isEmpty())
              .or(() -> dialect.command(CommandKind.LIST, Map.of("folder", argument)));
      case DOWNLOAD ->
          dialect.command(
              command.isCollecting() ? CommandKind.COLLECT : CommandKind.DOWNLOAD,
              Map.of("name", argument));
      case UPLOAD ->
          dialect.command(CommandKind.UPLOAD, Map.of("name", dialect.files().uploadName(argument)));
      case CONNECT, OTHER -> Optional.empty();
    };
  }

  /** The answer to a question about an upload, such as for its description. */
  public static String answerTo(Question question, BbsCommand upload) {
    return Dialect.fill(question.answer(), Map.of("name", upload.argument()));
  }
}
