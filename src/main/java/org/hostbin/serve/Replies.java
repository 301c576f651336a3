package org.hostbin.serve;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.hostbin.base.TextFiles;
import org.hostbin.bbs.WaitingNotice;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.files.FileOnDisk;
import org.hostbin.files.SharedFolder;
import org.hostbin.files.SourceFile;

/**
 * The text that an unattended station sends. None of its lines begins with a command or an element
 * of #BIN#, which another automatic station would act on.
 */
final class Replies {
  private static final int MAX_LISTED = 100;
  private static final int MAX_READ_BYTES = 32 * 1024;
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ISO_LOCAL_DATE.withZone(ZoneOffset.UTC);
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final String HELP =
      """
      Send a file with #BIN# or YAPP at any time. Commands begin with //:
      DIR [folder], READ name, INFO, MH, VER, QUIT
      Download: RPRG name (#BIN#), RYAPP name, RXMODEM name; *, ? or a folder fetch several
      COLLECT sends the files that are waiting for you
      Upload: WPRG name (#BIN#), WYAPP name, WXMODEM name""";

  private final ServerContext context;
  private final HeardList heard;

  Replies(ServerContext context, HeardList heard) {
    this.context = context;
    this.heard = heard;
  }

  /** Lines ending in CR, from text with any line ends. */
  static Bytes onAir(String text) {
    return Bytes.ofUtf8(
        text.lines()
            .map(Text::printable)
            .map(line -> line.matches("(?i)\\s*(//|#[A-Z]+#|SP\\\\-).*") ? ": " + line : line)
            .map(line -> line + "\r")
            .collect(Collectors.joining()));
  }

  String help() {
    String plugins =
        context.protocols().stream()
            .filter(one -> !one.getClass().getName().startsWith("org.hostbin.protocol."))
            .map(
                one ->
                    "\nDownload: R%1$s name, upload: W%1$s name"
                        .formatted(Ascii.toUpperCase(one.label())))
            .collect(Collectors.joining());
    return HELP + plugins;
  }

  String greeting(int waitingFiles) {
    String own = context.policy().greeting();
    return (own.isEmpty() ? "Unattended hostbin station. Type //HELP." : own.stripTrailing())
        + (waitingFiles == 0 ? "" : "\n" + WaitingNotice.of(waitingFiles));
  }

  String info() {
    String own = context.policy().info();
    return (own.isEmpty() ? "" : own.stripTrailing() + "\n")
        + "Files of up to %d bytes are taken.".formatted(context.policy().maxFileBytes());
  }

  String heard() {
    return heard.entries().stream()
        .map(one -> "%-9s %s".formatted(one.getKey(), MINUTE.format(one.getValue())))
        .collect(Collectors.joining("\n"));
  }

  String listing(String folder) throws IOException {
    SharedFolder.Listing listing = share().list(folder, MAX_LISTED);
    String lines = listing.entries().stream().map(Replies::line).collect(Collectors.joining("\n"));
    String more = listing.more() > 0 ? "\n" + listing.more() + " more." : "";
    return lines.isEmpty() ? "No files." : lines + more;
  }

  private static String line(SharedFolder.Entry entry) {
    String name = Text.printable(entry.name());
    return entry.isFolder()
        ? name + "/"
        : name + " " + entry.bytes() + " " + DAY.format(entry.modified());
  }

  String text(String name) throws IOException {
    try (SourceFile file = open(name)) {
      if (file.size() > MAX_READ_BYTES) {
        throw new IOException("it is over " + MAX_READ_BYTES + " bytes; use RPRG");
      }
      String text = TextFiles.decode(file.readAll()).replaceFirst("\\x1a+\\z", "");
      if (text.contains("\0")) {
        throw new IOException("it is not text; use RPRG");
      }
      return text;
    }
  }

  List<FileOnDisk> matching(String name) throws IOException {
    return share().filesMatching(name, context::notice);
  }

  private SourceFile open(String name) throws IOException {
    return share().open(name);
  }

  private SharedFolder share() throws IOException {
    return context.share().orElseThrow(() -> new IOException("this station shares no files"));
  }
}
