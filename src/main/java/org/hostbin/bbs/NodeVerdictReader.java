package org.hostbin.bbs;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.util.Optional;

/** Reads what a node says after a connect command, until it has given its verdict. */
public final class NodeVerdictReader {
  /** What a line says about the call. */
  public enum Verdict {
    CONNECTED,
    /** The node has said nothing of it, but the line is the greeting of the called station. */
    GREETED,
    FAILED
  }

  public final String target;

  private final PeerIdentity node;
  private boolean isTrying;

  /**
   * A greeting can no longer be the late one of the station that we have asked to connect: that is
   * known as a node, or has named the target in words of its own.
   */
  private boolean greetingIsTargets;

  /** {@code target} is the callsign or alias in the command. */
  public NodeVerdictReader(String target, PeerIdentity node) {
    this.target = target;
    this.node = node;
    // By the time a greeting is read here, it has already changed what the identity says.
    greetingIsTargets = node.is(Dialect.Kind.NODE);
  }

  /** Whether the node has said that it is calling, so that a pause after it proves nothing. */
  public boolean isTrying() {
    return isTrying;
  }

  /** Every program's wording is tried, since many nodes say nothing before their verdict. */
  public Optional<Verdict> read(String line) {
    if (says(LineKind.NODE_CONNECTED, line)) {
      return Optional.of(Verdict.CONNECTED);
    } else if (says(LineKind.NODE_BUSY, line)
        || says(LineKind.NODE_FAILED, line)
        || (!node.is(Dialect.Kind.BBS) && node.dialect().lines(LineKind.ERROR).matches(line))) {
      return Optional.of(Verdict.FAILED);
    }
    isTrying |= says(LineKind.NODE_TRYING, line);
    Optional<Verdict> greeted =
        node.dialects()
            .whoSays(LineKind.RECOGNISE, line)
            .filter(program -> program.kind() != Dialect.Kind.NODE && greetingIsTargets)
            .map(program -> Verdict.GREETED);
    greetingIsTargets |= !node.isRecognised() && namesTarget(line);
    return greeted;
  }

  /** A late greeting may say "Connected to" the node itself, which is no verdict on our call. */
  private boolean says(LineKind kind, String line) {
    return node.dialects().all().stream()
        .flatMap(dialect -> dialect.lines(kind).match(line).stream())
        .anyMatch(match -> match.group("call").map(this::namesTarget).orElse(true));
  }

  /** Nodes write a station as {@code CALL} or {@code ALIAS:CALL}, and may add a full stop. */
  private boolean namesTarget(String said) {
    return Splitter.onPattern("[^\\w#-]")
        .splitToStream(said)
        .anyMatch(word -> Ascii.equalsIgnoreCase(withoutZeroSsid(word), withoutZeroSsid(target)));
  }

  private static String withoutZeroSsid(String call) {
    return call.replaceFirst("-0$", "");
  }
}
