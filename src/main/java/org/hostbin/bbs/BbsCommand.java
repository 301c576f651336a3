package org.hostbin.bbs;

import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.transfer.TransferProtocol;

/** A line that we send to a BBS, node or terminal program, and what it asks the peer to do. */
public record BbsCommand(String line, Kind kind, String argument) {
  /** What the peer is asked to do. */
  public enum Kind {
    DOWNLOAD,
    UPLOAD,
    OTHER
  }

  private static final Pattern WORD_AND_ARGUMENT = Pattern.compile("(?s) *(\\S+) (.*)");
  private static final Pattern DOWNLOAD =
      Pattern.compile("(?i)(?:[BXY]GET|R(?:PRG|YAPP)|YAPP|//(?:[BXY]G|R[PXY])\\S*)");
  private static final Pattern UPLOAD =
      Pattern.compile("(?i)(?:[BXY]PUT|W(?:PRG|YAPP)|//(?:[BXY]P|W[PXY])\\S*)");
  private static final Pattern CONNECT =
      Pattern.compile(
          "(?i) *(?://)?C(?:ONN(?:ECT)?)? +(?:\\d+ +)?[\\w:#-]{2,16}(?: +(?:V|VIA|S)\\b.*)? *");

  /** DOS keeps eight letters of a name, so a shorter common start proves nothing. */
  private static final int SHORTEST_CUT_NAME = 8;

  /** Another hostbin also takes {@code //R} or {@code //W} with the label of any protocol. */
  public static BbsCommand parse(String line, List<TransferProtocol> protocols) {
    Matcher parts = WORD_AND_ARGUMENT.matcher(line);
    if (!parts.matches()) {
      return new BbsCommand(line, Kind.OTHER, "");
    }
    String word = parts.group(1);
    Predicate<String> namesProtocol =
        prefix -> protocols.stream().anyMatch(one -> word.equalsIgnoreCase(prefix + one.label()));
    boolean isDownload = DOWNLOAD.matcher(word).matches() || namesProtocol.test("//R");
    boolean isUpload = UPLOAD.matcher(word).matches() || namesProtocol.test("//W");
    return new BbsCommand(
        line, isDownload ? Kind.DOWNLOAD : isUpload ? Kind.UPLOAD : Kind.OTHER, parts.group(2));
  }

  public boolean isDownload() {
    return kind == Kind.DOWNLOAD;
  }

  public boolean isUpload() {
    return kind == Kind.UPLOAD;
  }

  public boolean startsTransfer() {
    return isDownload() || isUpload();
  }

  /** Whether it has a node connect us on to another station. */
  public boolean connectsOnward() {
    return CONNECT.matcher(line).matches();
  }

  /** Words for the operator, about a command that was answered with a prompt and no transfer. */
  public static String describeRefusal(String line, String answer) {
    return "'" + line + "' was answered with '" + answer + "'";
  }

  /** Whether it may be answered with several files. */
  public boolean hasWildcard() {
    return CharMatcher.anyOf("*?").matchesAnyOf(line);
  }

  /** Whether it is a download of a file that a sender might offer as {@code offeredName}. */
  public boolean asksFor(String offeredName) {
    if (!isDownload()) {
      return false;
    }
    String wanted = comparable(argument);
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
