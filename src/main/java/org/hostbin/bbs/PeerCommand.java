package org.hostbin.bbs;

import com.google.common.base.CharMatcher;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A line that we send to a BBS, node or terminal program, and what it asks the peer to do. */
public record PeerCommand(String line) {
  private static final Pattern DOWNLOAD =
      Pattern.compile("(?is) *(?:[BXY]GET|R(?:PRG|YAPP)|YAPP|//(?:[BXY]G|R[PXY])\\w*) (.*)");
  private static final Pattern UPLOAD =
      Pattern.compile("(?is) *(?:[BXY]PUT|W(?:PRG|YAPP)|//(?:[BXY]P|W[PXY])\\w*) .*");
  private static final Pattern CONNECT =
      Pattern.compile(
          "(?i) *(?://)?C(?:ONN(?:ECT)?)? +(?:\\d+ +)?[\\w:#-]{2,16}(?: +(?:V|VIA|S)\\b.*)? *");

  /** DOS keeps eight letters of a name, so a shorter common start proves nothing. */
  private static final int SHORTEST_CUT_NAME = 8;

  public boolean isDownload() {
    return DOWNLOAD.matcher(line).matches();
  }

  public boolean isUpload() {
    return UPLOAD.matcher(line).matches();
  }

  public boolean startsTransfer() {
    return isDownload() || isUpload();
  }

  /** Whether it has a node connect us on to another station. */
  public boolean connectsOnward() {
    return CONNECT.matcher(line).matches();
  }

  /** Words for the operator, about a command that was answered with a prompt and no transfer. */
  public String refusedWith(String answer) {
    return "'" + line + "' was answered with '" + answer + "'";
  }

  /** Whether it may be answered with several files. */
  public boolean hasWildcard() {
    return CharMatcher.anyOf("*?").matchesAnyOf(line);
  }

  /** Whether it is a download of a file that a sender might offer as {@code offeredName}. */
  public boolean asksFor(String offeredName) {
    Matcher download = DOWNLOAD.matcher(line);
    if (!download.matches()) {
      return false;
    }
    String wanted = comparable(download.group(1));
    String offered = comparable(offeredName);
    if (hasWildcard()) {
      return offered.matches(wanted.replace(".", "\\.").replace('?', '.').replaceAll("\\*+", ".*"));
    }
    // A sender may cut a long name short, and keeps its extension.
    int dot = offered.lastIndexOf('.');
    String stem = dot < 0 ? offered : offered.substring(0, dot);
    return wanted.equals(offered)
        || (stem.length() >= SHORTEST_CUT_NAME
            && wanted.startsWith(stem)
            && wanted.endsWith(offered.substring(stem.length())));
  }

  /** Senders leave out the folder, change the letter case, and replace spaces and punctuation. */
  private static String comparable(String name) {
    return name.replaceFirst("(?s).*[/\\\\]", "")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}.*?]", "");
  }
}
