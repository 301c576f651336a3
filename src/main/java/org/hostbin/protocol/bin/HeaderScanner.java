package org.hostbin.protocol.bin;

import com.google.common.base.Ascii;
import java.util.Optional;
import java.util.regex.Pattern;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;

/**
 * Looks for a header at the start of any line or frame. It holds back only what could still become
 * one, so that a prompt without a line ending is passed on at once.
 */
final class HeaderScanner {
  /** Allows for a long path in the name. */
  private static final int MAX_HEADER_BYTES = 512;

  private static final Pattern PLAIN_TEXT = Pattern.compile("[\\p{Print}\\s]*");

  /** A header, and what came after it in the same frame. */
  record Found(BinHeader header, Bytes rest) {}

  private final TransferContext context;

  private final StringBuilder candidate = new StringBuilder();
  private final LineBuffer lines = new LineBuffer();

  /** The header of some programs has no file name; the line before it does. */
  private String announcedName = "";

  /** A telnet server that ends its lines in CR LF does so with the header too. */
  private boolean linesEndInLineFeed;

  private boolean headerOwesLineFeed;

  HeaderScanner(TransferContext context) {
    this.context = context;
  }

  /** Reports as text all that comes before a header and is not held back. */
  Optional<Found> scan(Bytes frame) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < frame.size(); i++) {
      char c = (char) frame.at(i);
      if (isLineEnd(c) && !candidate.isEmpty()) {
        Optional<BinHeader> header = BinHeader.parse(Bytes.ofLatin1(candidate.toString()));
        boolean standsAlone = i == frame.size() - 1 && text.toString().isBlank();
        boolean amidData = i < frame.size() - 1 && !PLAIN_TEXT.matcher(text).matches();
        if (header.isPresent()) {
          reportAsText(text);
        }
        if (header.filter(one -> standsAlone || isCredible(one, amidData)).isPresent()) {
          candidate.setLength(0);
          headerOwesLineFeed = linesEndInLineFeed && c == '\r';
          return Optional.of(
              new Found(
                  header.get().withDefaultName(announcedName),
                  withoutHeadersLineFeed(frame.drop(i + 1))));
        }
      }
      if (!candidate.isEmpty() && !continuesCandidate(c)) {
        text.append(takeHeldBack().latin1());
      }
      boolean starts = c == '#' && (i == 0 || isLineEnd((char) frame.at(i - 1)));
      (starts || !candidate.isEmpty() ? candidate : text).append(c);
    }
    reportAsText(text);
    return Optional.empty();
  }

  /**
   * The rest of a broken file can arrive as text and contain a header. In such text, only a header
   * with a CRC is believed. A few bytes may be too few to show it, so a header is also doubted if
   * its frame has more after it and anything but plain ASCII before it.
   */
  private boolean isCredible(BinHeader header, boolean amidData) {
    return header.promisesChecksum() || !(amidData || context.textMayBeFileData());
  }

  /** Takes the bytes that follow a header, and removes the LF that belongs to its line end. */
  Bytes withoutHeadersLineFeed(Bytes bytes) {
    boolean drops = headerOwesLineFeed && !bytes.isEmpty() && bytes.at(0) == '\n';
    headerOwesLineFeed &= bytes.isEmpty();
    return drops ? bytes.drop(1) : bytes;
  }

  Bytes takeHeldBack() {
    Bytes held = Bytes.ofLatin1(candidate.toString());
    candidate.setLength(0);
    return held;
  }

  private boolean continuesCandidate(char c) {
    int length = candidate.length();
    return length < BinHeader.KEYWORD.length()
        ? Ascii.toUpperCase(c) == BinHeader.KEYWORD.charAt(length)
        : length < MAX_HEADER_BYTES && !isLineEnd(c);
  }

  private static boolean isLineEnd(char c) {
    return c == '\r' || c == '\n';
  }

  private void reportAsText(StringBuilder pending) {
    Bytes text = Bytes.ofLatin1(pending.toString());
    pending.setLength(0);
    for (Bytes line : lines.add(text)) {
      announcedName = PeerWording.of(context).announcedName(Text.decode(line)).orElse("");
    }
    if (!text.isEmpty()) {
      context.report(new TransferEvent.Said(text));
      linesEndInLineFeed |=
          !context.isPacketRadio() && context.peerIsBbs() && text.latin1().contains("\r\n");
    }
  }
}
