package org.hostbin.bbs;

import java.util.regex.Pattern;

/** The words in which an unattended hostbin tells a caller what its outbox holds for it. */
public final class WaitingNotice {
  public static final String NONE = "No files are waiting for you.";

  private static final Pattern SOME =
      Pattern.compile("(?:1 file is|\\d+ files are) waiting for you\\. Type //COLLECT\\.");

  private WaitingNotice() {}

  public static String of(int files) {
    return (files == 1 ? "1 file is" : files + " files are") + " waiting for you. Type //COLLECT.";
  }

  public static boolean announcesFiles(String line) {
    return SOME.matcher(line.strip()).matches();
  }
}
