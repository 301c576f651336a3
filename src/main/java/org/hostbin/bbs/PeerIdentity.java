package org.hostbin.bbs;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Works out which program the station at the other end runs, from what it says first. */
public final class PeerIdentity {
  /** A greeting is shorter, so later lines are not searched for one. */
  private static final int MAX_GREETING_LINES = 100;

  private final Supplier<Dialects> dialects;
  private final boolean isSetByOperator;
  private Optional<Dialect> recognised;
  private boolean isBbs;
  private int greetingLines;
  private boolean hasPrompted;

  /** The callsign in its first prompt. A prompt with another one is part of a mail. */
  private Optional<String> promptCall = Optional.empty();

  /** {@code dialect} and {@code isBbs} are what the operator has said about this station. */
  public PeerIdentity(Supplier<Dialects> dialects, Optional<String> dialect, boolean isBbs) {
    this.dialects = dialects;
    this.isBbs = isBbs;
    recognised = dialect.map(name -> dialects.get().named(name));
    isSetByOperator = dialect.isPresent();
  }

  public Dialects dialects() {
    return dialects.get();
  }

  /** The general dialect, until the peer has been recognised. */
  public Dialect dialect() {
    return recognised.orElseGet(() -> dialects().general());
  }

  public boolean isRecognised() {
    return recognised.isPresent();
  }

  public boolean is(Dialect.Kind kind) {
    return recognised.filter(dialect -> dialect.kind() == kind).isPresent();
  }

  /** Whether it takes every line for a command. */
  public boolean isBbs() {
    return isBbs || is(Dialect.Kind.BBS);
  }

  /** Whether it has been ready for a command, and so has no more questions about our login. */
  public boolean hasPrompted() {
    return hasPrompted;
  }

  /** A node may hand us on to a BBS unasked, so it is the one program that another can replace. */
  void read(String line) {
    boolean mayChange = !isSetByOperator && (!isRecognised() || is(Dialect.Kind.NODE));
    if (mayChange && (!hasPrompted || isRecognised()) && greetingLines++ < MAX_GREETING_LINES) {
      dialects().whoSays(LineKind.RECOGNISE, line).ifPresent(this::recognise);
    }
    if (!isRecognised()) {
      dialects().whoSays(LineKind.TRANSFER_SIGN, line).ifPresent(this::recognise);
    }
    isBbs |= !isRecognised() && dialects().general().lines(LineKind.RECOGNISE).matches(line);
  }

  private void recognise(Dialect dialect) {
    if (!recognised.map(Dialect::name).equals(Optional.of(dialect.name()))) {
      recognised = Optional.of(dialect);
      hasPrompted = false;
      promptCall = Optional.empty();
    }
  }

  private Optional<LinePatterns.Match> matchPrompt(String line) {
    return dialect()
        .lines(LineKind.PROMPT)
        .match(line)
        .or(() -> dialect().lines(LineKind.FILE_AREA_PROMPT).match(line));
  }

  public boolean isPrompt(String line) {
    return matchPrompt(line)
        .filter(
            prompt ->
                promptCall.isEmpty()
                    || prompt.group("call").isEmpty()
                    || prompt.group("call").equals(promptCall))
        .isPresent();
  }

  /** The peer has stopped at this prompt, and we have taken it for one. */
  void promptedWith(String line) {
    hasPrompted = true;
    promptCall = promptCall.or(() -> matchPrompt(line).flatMap(prompt -> prompt.group("call")));
  }

  /** Its own questions, or those of every program while it is not recognised. */
  Stream<Question> questions() {
    List<Dialect> candidates =
        isRecognised() ? List.of(dialect(), dialects().general()) : dialects().all();
    return candidates.stream().flatMap(one -> one.questions().stream());
  }
}
