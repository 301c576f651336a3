package org.hostbin.radio;

/**
 * What a BBS or node did after a command from {@link Connection#ask}.
 *
 * @param kind what a program should go by
 * @param text the start of what the peer said, on one line and without its prompt; untrusted. For a
 *     command that got no answer, the reason
 */
public record Answer(Kind kind, String text) {
  /** The ways a command can end. */
  public enum Kind {
    /** The peer has prompted again or fallen quiet, after any files that the command asked for. */
    ANSWERED,
    /** The peer has answered with an error, or has prompted again in place of a transfer. */
    REFUSED,
    /** The command was cancelled, or the connection ended first. */
    UNANSWERED
  }
}
