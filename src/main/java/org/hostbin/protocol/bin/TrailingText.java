package org.hostbin.protocol.bin;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.transfer.TransferContext;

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

  /** A real abort or message is followed only by text, never by one of these bytes. */
  private static final CharMatcher BINARY =
      CharMatcher.inRange('\0', '\6').or(CharMatcher.inRange('\016', '\037'));

  private static final Pattern ABORT_OR_INTERRUPTION =
      Pattern.compile(
          "(?i)(?<abort>[\\r\\n]?#ABORT#[\\r\\n]?)|\\r?[ -~]{0,40}"
              + Verdict.INTERRUPTION
              + "[ -~]*\\r?");

  /** An abort that a node has split, and of which only the start came through. */
  private static final Pattern HALF_ABORT = Pattern.compile("[\\r\\n]#(?:A|AB|ABO|ABOR|ABORT)?\\z");

  /** Looks at the end of the file, followed by {@code surplus}. */
  static Optional<TrailingText> find(FileBytes file, Bytes surplus, TransferContext context)
      throws IOException {
    String end = tail(file).concat(surplus.take(TAIL_BYTES)).latin1();
    String text = end.substring(BINARY.lastIndexIn(end) + 1);
    long from = Math.max(0, file.size() - TAIL_BYTES) + end.length() - text.length();
    Matcher match = ABORT_OR_INTERRUPTION.matcher(text);
    Stream<TrailingText> own =
        match.find()
            ? Stream.of(
                new TrailingText(
                    from + match.start(), from + match.end(), match.group("abort") != null))
            : Stream.empty();
    Stream<TrailingText> fromNode =
        PeerWording.of(context).findNodeReturn(text).stream()
            .map(
                words -> {
                  int start =
                      words.lowerEndpoint()
                          - (text.startsWith("\r", words.lowerEndpoint() - 1) ? 1 : 0);
                  return new TrailingText(from + start, from + words.upperEndpoint(), false);
                });
    long size = file.size();
    return Stream.concat(own, fromNode)
        .min(Comparator.comparingLong(TrailingText::start))
        .filter(found -> found.start < size);
  }

  /** The size of the file without any trailing abort, partial abort or node message. */
  static long trustedSize(FileBytes file, TransferContext context) throws IOException {
    Matcher half = HALF_ABORT.matcher(tail(file).latin1());
    long withoutHalf = file.size() - (half.find() ? half.group().length() : 0);
    return find(file, Bytes.EMPTY, context).map(TrailingText::start).orElse(withoutHalf);
  }

  private static Bytes tail(FileBytes file) throws IOException {
    int count = (int) Math.min(TAIL_BYTES, file.size());
    return file.read(file.size() - count, count);
  }
}
