package org.hostbin.station;

import com.google.common.primitives.Longs;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.hostbin.bbs.AnswerText;
import org.hostbin.bbs.Dialect;
import org.hostbin.bbs.LineKind;
import org.hostbin.bbs.PeerIdentity;
import org.hostbin.radio.Answer;
import org.hostbin.radio.Listing;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * How a command has ended, in the forms in which the API tells it.
 *
 * @param outcome what became of the file that it asked for, if none came
 * @param problem empty if the peer has carried it out
 */
record CommandResult(Answer answer, Supplier<Listing> listing, Outcome outcome, String problem) {
  static CommandResult of(AnswerText text, PeerIdentity peer, Optional<String> problem) {
    Dialect dialect = peer.dialect();
    Answer.Kind kind = problem.isPresent() ? Answer.Kind.REFUSED : Answer.Kind.ANSWERED;
    List<String> lines = text.error(peer).isPresent() ? List.of() : text.lines();
    // A peer that does not know the command may well say nothing at all.
    boolean isSilent = text.lines().isEmpty() && !peer.isRecognised();
    return new CommandResult(
        new Answer(kind, text.summary()),
        () ->
            new Listing(
                lines,
                entriesIn(lines, dialect),
                problem.orElse(isSilent ? "no listing came" : "")),
        problem.isPresent() ? Outcome.REFUSED : Outcome.UNANSWERED,
        problem.orElse(""));
  }

  /** For a command that was never sent, because it needs no words or for an obstacle. */
  static CommandResult withoutAnswer(Optional<String> obstacle) {
    return unsent(
        obstacle.isPresent() ? Answer.Kind.REFUSED : Answer.Kind.ANSWERED,
        Outcome.REFUSED,
        obstacle.orElse(""));
  }

  static CommandResult unanswered(Outcome outcome, String problem) {
    return unsent(Answer.Kind.UNANSWERED, outcome, problem);
  }

  private static CommandResult unsent(Answer.Kind kind, Outcome outcome, String problem) {
    return new CommandResult(
        new Answer(kind, problem),
        () -> new Listing(List.of(), List.of(), problem),
        outcome,
        problem);
  }

  private static List<Listing.Entry> entriesIn(List<String> lines, Dialect dialect) {
    return lines.stream()
        .flatMap(line -> dialect.lines(LineKind.LISTING_ENTRY).matchColumns(line.strip()).stream())
        .map(
            match ->
                new Listing.Entry(
                    match.group("name").orElse("").strip(),
                    match.group("size").map(Longs::tryParse).orElse(-1L),
                    match.group("folder").isPresent()))
        .filter(entry -> !entry.name().matches("\\.{0,2}"))
        .toList();
  }

  /** The result for a file that the command asked for, and that never came. */
  TransferResult missingFile(String name) {
    return new TransferResult(
        name, Offer.UNKNOWN_LENGTH, 0, 0, outcome, problem.isEmpty() ? "no file came" : problem);
  }
}
