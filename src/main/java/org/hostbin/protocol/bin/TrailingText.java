package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * Text at the end of received data that is probably not part of the file: an abort that a node has
 * joined to the data, the node's own message after it lost the sender, or the {@code BIN-RX
 * INTERRUPTED} that a restarted hostbin sends on a link it finds still connected. Cutting too much
 * costs a few bytes of airtime; cutting too little costs the whole fragment.
 *
 * @param start where it begins, counted in the file
 * @param end where its first line ends
 */
record TrailingText(long start, long end, boolean isAbort) {
  private static final int TAIL_BYTES = 256;

  private static final Pattern ABORT_OR_NODE_TEXT =
      Pattern.compile(
          "(?i)(?:(?<abort>[\\r\\n]?#ABORT#[\\r\\n]?)"
              // A node may put its name in front.
              + "|\\r?[ -~]{0,40}"
              + "(?:reconnected to|returned to node|"
              + Verdict.INTERRUPTION
              + "|\\*\\*\\* ?(?:disconnected|link failure))"
              + "[ -~]*\\r?)"
              // A real abort or message is followed only by text, never by binary data.
              + "(?=[^\\x00-\\x06\\x0e-\\x1f]*\\z)");

  /** An abort that a node has split, and of which only the start came through. */
  private static final Pattern HALF_ABORT = Pattern.compile("[\\r\\n]#(?:A|AB|ABO|ABOR|ABORT)?\\z");

  /** Looks at the end of the file, followed by {@code surplus}. */
  static Optional<TrailingText> find(FileBytes file, Bytes surplus) throws IOException {
    long from = Math.max(0, file.size() - TAIL_BYTES);
    Matcher match =
        ABORT_OR_NODE_TEXT.matcher(tail(file).concat(surplus.take(TAIL_BYTES)).latin1());
    return match.find() && from + match.start() < file.size()
        ? Optional.of(
            new TrailingText(
                from + match.start(), from + match.end(), match.group("abort") != null))
        : Optional.empty();
  }

  /** The size of the file without any trailing abort, partial abort or node message. */
  static long trustedSize(FileBytes file) throws IOException {
    Matcher half = HALF_ABORT.matcher(tail(file).latin1());
    long withoutHalf = file.size() - (half.find() ? half.group().length() : 0);
    return find(file, Bytes.EMPTY).map(TrailingText::start).orElse(withoutHalf);
  }

  private static Bytes tail(FileBytes file) throws IOException {
    int count = (int) Math.min(TAIL_BYTES, file.size());
    return file.read(file.size() - count, count);
  }
}
