package org.hostbin.bbs;

import java.util.Optional;

/**
 * Something that a peer asks, and waits to have answered.
 *
 * @param setting the key in the station's settings that the answer needs, if any
 * @param answer in which <code>{value}</code> stands for that setting
 * @param endsTelnet whether this answer makes a telnet port pass all bytes as they are
 */
public record Question(
    Kind kind, LinePatterns patterns, Optional<String> setting, String answer, boolean endsTelnet) {
  /** Each has its key in a dialect's file. */
  public enum Kind {
    PAGER("pagers"),
    LOGIN("questions"),
    /** An error by which a BBS demands a command, such as one that gives our name. */
    DEMAND("demands"),
    UPLOAD("files.questions");

    public final String key;

    Kind(String key) {
      this.key = key;
    }
  }
}
