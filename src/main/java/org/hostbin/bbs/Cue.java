package org.hostbin.bbs;

/** What the peer's text, as far as it has come, asks of us. */
public sealed interface Cue {
  /** The cues that need no more than their name. */
  enum Simple implements Cue {
    /** Nothing that the dialect knows. */
    NONE,
    /** The peer's own prompt, or the mark that ends a listing. */
    PROMPT,
    /** A line that ends as prompts do, from a peer whose own prompt is unknown or different. */
    LIKE_PROMPT,
    /** The peer waits for a transfer to start. */
    READY
  }

  /** The peer waits for an answer. */
  record Asked(Question question, LinePatterns.Match match) implements Cue {}

  /** The peer has turned our login down. */
  record LoginRefused(String words) implements Cue {}

  /** A node says that its link to the next station has ended. */
  record BackAtNode(String words) implements Cue {}
}
