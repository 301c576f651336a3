package org.hostbin.bbs;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.hostbin.base.Wildcards;
import org.hostbin.transfer.TransferProtocol;

/**
 * A line that we send to a BBS, node or terminal program, and what it asks the peer to do.
 *
 * @param line empty until the peer's dialect is known, if that is to supply it
 * @param argument the file, folder or station that it names
 * @param byDialect whether hostbin chooses the words, as opposed to the operator
 */
public record BbsCommand(String line, Kind kind, String argument, boolean byDialect) {
  /** What the peer is asked to do. */
  public enum Kind {
    DOWNLOAD,
    UPLOAD,
    LIST,
    /** A node is to connect us on to another station. */
    CONNECT,
    OTHER
  }

  /** DOS keeps eight letters of a name, so a shorter common start proves nothing. */
  private static final int SHORTEST_CUT_NAME = 8;

  /** Another hostbin also takes {@code //R} or {@code //W} with the label of any protocol. */
  public static BbsCommand parse(String line, List<TransferProtocol> protocols, Dialects dialects) {
    String text = line.strip();
    for (TransferProtocol protocol : protocols) {
      if (text.matches("(?is)//[RW]" + Pattern.quote(protocol.label()) + " .*")) {
        Kind kind = Ascii.toUpperCase(text.charAt(2)) == 'R' ? Kind.DOWNLOAD : Kind.UPLOAD;
        return new BbsCommand(line, kind, text.substring(text.indexOf(' ') + 1), false);
      }
    }
    return match(line, Kind.DOWNLOAD, dialects.any(LineKind.DOWNLOAD_COMMAND))
        .or(() -> match(line, Kind.UPLOAD, dialects.any(LineKind.UPLOAD_COMMAND)))
        .or(() -> match(line, Kind.CONNECT, dialects.any(LineKind.CONNECT_COMMAND)))
        .orElse(new BbsCommand(line, Kind.OTHER, "", false));
  }

  private static Optional<BbsCommand> match(String line, Kind kind, LinePatterns patterns) {
    return patterns
        .match(line.strip())
        .map(found -> found.group("name").or(() -> found.group("call")).orElse(""))
        .map(argument -> new BbsCommand(line, kind, argument, false));
  }

  /** A command whose words the peer's dialect will supply. */
  public static BbsCommand byDialect(Kind kind, String argument) {
    return new BbsCommand("", kind, argument, true);
  }

  public BbsCommand worded(String words) {
    return new BbsCommand(words, kind, argument, byDialect);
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

  public boolean connectsOnward() {
    return kind == Kind.CONNECT;
  }

  /** Words for the operator, about a command that the peer has not carried out. */
  public static String describeRefusal(String line, String answer) {
    return "'" + line + "' was answered with '" + answer + "'";
  }

  /** Whether it may be answered with several files. */
  public boolean hasWildcard() {
    return Wildcards.areIn(argument) || isCollecting();
  }

  /** Whether it asks for whatever is waiting for us, which is a download without a name. */
  public boolean isCollecting() {
    return isDownload() && argument.isEmpty();
  }

  /** Whether it is a download of a file that a sender might offer as {@code offeredName}. */
  public boolean asksFor(String offeredName) {
    if (!isDownload() || isCollecting()) {
      return isDownload();
    }
    String wanted = comparable(argument);
    String offered = comparable(offeredName);
    if (hasWildcard()) {
      return Wildcards.matcher(wanted).test(offered);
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
