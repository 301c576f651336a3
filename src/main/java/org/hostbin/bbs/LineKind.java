package org.hostbin.bbs;

import com.google.common.collect.ImmutableSet;

/**
 * The kinds of line for which a dialect has patterns, each with its key in the dialect's file and
 * the named groups that its patterns may have. docs/reference/dialects.md says what each means.
 */
public enum LineKind {
  RECOGNISE("recognise"),
  TRANSFER_SIGN("transfer-signs", "name"),
  PROMPT("prompts", "call"),
  READY("ready"),
  ERROR("errors"),
  LOGIN_ERROR("login-errors"),
  TEXT_ONLY("text-only"),
  NODE_TRYING("node.trying"),
  NODE_CONNECTED("node.connected", "call"),
  NODE_BUSY("node.busy", "call"),
  NODE_FAILED("node.failed", "call"),
  NODE_RETURNED("node.returned"),
  GOOD_VERDICT("verdicts.good", "crc", "crchex"),
  BAD_VERDICT("verdicts.bad"),
  DOUBTFUL_VERDICT("verdicts.doubtful"),
  BEFORE_VERDICT("verdicts.before"),
  FILE_AREA_PROMPT("files.prompts", "call"),
  LISTING_ENTRY("files.entries", "name", "size", "folder"),
  LISTING_END("files.end-answer"),
  DOWNLOAD_COMMAND("commands.download", "name"),
  UPLOAD_COMMAND("commands.upload", "name"),
  CONNECT_COMMAND("commands.connect", "call"),
  REMOTE_COMMAND("commands.remote");

  public final String key;
  public final ImmutableSet<String> groups;

  LineKind(String key, String... groups) {
    this.key = key;
    this.groups = ImmutableSet.copyOf(groups);
  }
}
