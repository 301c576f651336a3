package org.hostbin.bbs;

/** The lines that a dialect tells us to send, each with its key in the dialect's file. */
public enum CommandKind {
  CONNECT("node.connect"),
  LEAVE("files.leave"),
  LIST("files.list"),
  LIST_FOLDER("files.list-folder"),
  LISTING_END("files.end-command"),
  DOWNLOAD("files.download"),
  COLLECT("files.collect"),
  UPLOAD("files.upload"),
  AFTER_DOWNLOAD("files.after-download"),
  AFTER_UPLOAD("files.after-upload");

  public final String key;

  CommandKind(String key) {
    this.key = key;
  }
}
