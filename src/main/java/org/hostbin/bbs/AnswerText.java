package org.hostbin.bbs;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects the lines with which a peer answers one command, and finds an error among them. */
public final class AnswerText {
  /** At 1200 baud a listing of this length takes most of an hour. */
  public static final int MAX_LISTING_LINES = 5000;

  /** Of any other answer only the start is wanted. */
  private static final int MAX_OTHER_LINES = 20;

  private static final int MAX_SUMMARY_LENGTH = 320;

  /** A longer answer is a mail or a listing, whatever its first line looks like. */
  private static final int MAX_ERROR_LINES = 4;

  private final BbsCommand command;
  private final List<String> lines = new ArrayList<>();
  private boolean isCutShort;

  /** The last line was broken off by a pager, so its line end is still to come. */
  private boolean owesLineEnd;

  AnswerText(BbsCommand command) {
    this.command = command;
  }

  void add(String line) {
    boolean isEcho = lines.isEmpty() && line.strip().equals(command.line().strip());
    int limit = command.kind() == BbsCommand.Kind.LIST ? MAX_LISTING_LINES : MAX_OTHER_LINES;
    isCutShort |= lines.size() == limit;
    if (!isEcho && !isCutShort && !((lines.isEmpty() || owesLineEnd) && line.isBlank())) {
      lines.add(line);
    }
    owesLineEnd = false;
  }

  /** A pager has stopped at the end of this line. */
  void addBeforePager(String line) {
    add(line);
    owesLineEnd = true;
  }

  /** Removes a prompt or a pager that came as a whole line, since it is no part of the answer. */
  void dropEnding(String ending) {
    dropBlankEnd();
    if (!lines.isEmpty() && lines.get(lines.size() - 1).strip().equals(ending)) {
      lines.remove(lines.size() - 1);
      dropBlankEnd();
    }
  }

  private void dropBlankEnd() {
    while (!lines.isEmpty() && lines.get(lines.size() - 1).isBlank()) {
      lines.remove(lines.size() - 1);
    }
  }

  public List<String> lines() {
    return List.copyOf(lines);
  }

  public boolean isEndlessListing() {
    return isCutShort && command.kind() == BbsCommand.Kind.LIST;
  }

  private Stream<String> filledLines() {
    return lines.stream().map(String::strip).filter(line -> !line.isEmpty());
  }

  public boolean hasOnly(Predicate<String> kindOfLine) {
    return filledLines().allMatch(kindOfLine);
  }

  /** Whether it is long enough to be a mail or a listing, in which any line may stand. */
  public boolean isLong() {
    return filledLines().skip(MAX_ERROR_LINES).findAny().isPresent();
  }

  /** Its start, on one line. */
  public String summary() {
    String words = filledLines().limit(MAX_OTHER_LINES).collect(Collectors.joining(" "));
    return Ascii.truncate(words.replaceAll("\\s+", " "), MAX_SUMMARY_LENGTH, "");
  }

  /** The command without which the peer will not go on, if that is its whole answer. */
  public Optional<Question> demand(Dialect dialect) {
    return dialect.questions().stream()
        .filter(one -> one.kind() == Question.Kind.DEMAND && !isLong())
        .filter(one -> filledLines().limit(1).anyMatch(one.patterns()::matches))
        .findFirst();
  }

  /**
   * The line by which the peer says that the command has failed. The answer to a transfer command
   * is never a mail, so there it may follow other text. Words that we have only guessed for an
   * unknown peer may be turned down in any program's wording.
   */
  public Optional<String> error(PeerIdentity peer) {
    Dialect dialect = peer.dialect();
    LinePatterns errors =
        command.byDialect() && !peer.isRecognised()
            ? peer.dialects().any(LineKind.ERROR)
            : dialect.lines(LineKind.ERROR);
    int searched = command.startsTransfer() ? MAX_OTHER_LINES : isLong() ? 0 : 1;
    return filledLines()
        .limit(searched)
        .filter(errors::matches)
        .filter(
            line ->
                command.kind() != BbsCommand.Kind.LIST
                    || !dialect.lines(LineKind.LISTING_ENTRY).matches(line))
        .findFirst()
        .or(() -> errorAboutFolder(errors))
        .or(() -> demand(dialect).flatMap(any -> filledLines().findFirst()));
  }

  /**
   * A listing's heading may come before the error. An empty folder can be worded in the same way,
   * so the error must name the folder that was asked for.
   */
  private Optional<String> errorAboutFolder(LinePatterns errors) {
    if (command.kind() != BbsCommand.Kind.LIST || isLong()) {
      return Optional.empty();
    }
    String folder = command.argument().replaceFirst(".*[/\\\\]", "");
    return filledLines()
        .reduce((earlier, later) -> later)
        .filter(last -> last.contains('"' + folder + '"') && errors.matches(last));
  }
}
