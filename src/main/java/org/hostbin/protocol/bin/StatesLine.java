package org.hostbin.protocol.bin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hostbin.base.FileNames;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/**
 * A receiver's answer to a list, and later its verdicts: {@code BIN-RX FILES tag states check}. A
 * tag with a new token asks for every wanted file, from where the receiver has it.
 *
 * @param states one for each file of the list
 */
record StatesLine(ExtensionTag tag, List<FileState> states) {
  /** The receiver's operator is still deciding. */
  static final String WAIT = "BIN-RX WAIT";

  private static final String START = "BIN-RX FILES ";
  private static final Pattern FIELDS =
      Pattern.compile("(" + START + "(\\S+) ([.+=!-]*)) ([\\w-]{8})");
  private static final int CHECK_BYTES = 6;

  /**
   * A line before the states that says more of one file: what is held of a wanted one, why it is
   * refused, or what it is stored as.
   */
  record Note(int file, String text) {
    private static final Pattern FIELDS = Pattern.compile("BIN-RX (\\d{1,2}) (.+)");
    private static final int MAX_TEXT_BYTES = 1000;

    Bytes format() {
      return BinSyntax.line(
          "BIN-RX " + file + " " + FileNames.shorten(Text.printable(text), MAX_TEXT_BYTES));
    }

    static Optional<Note> parse(String line) {
      return Optional.of(FIELDS.matcher(line))
          .filter(Matcher::matches)
          .map(fields -> new Note(Integer.parseInt(fields.group(1)), fields.group(2)));
    }
  }

  /** {@code listLine} came before the list that this line is about. */
  Bytes format(Bytes listLine) {
    String symbols = states.stream().map(one -> "" + one.symbol).collect(Collectors.joining());
    String text = START + tag.format() + " " + symbols;
    return BinSyntax.line(text + " " + check(listLine, text));
  }

  /** Empty if the line is damaged, or is about another list. */
  static Optional<StatesLine> parse(String line, Bytes listLine) {
    Matcher fields = FIELDS.matcher(line);
    if (!fields.matches() || !fields.group(4).equals(check(listLine, fields.group(1)))) {
      return Optional.empty();
    }
    List<FileState> states = fields.group(3).chars().mapToObj(FileState::of).toList();
    return ExtensionTag.parse(fields.group(2)).map(tag -> new StatesLine(tag, states));
  }

  /** One wrong byte on a serial line must not turn "wanted" into "stored". */
  private static String check(Bytes listLine, String text) {
    byte[] digest = Hashing.sha256().hashString(listLine.latin1() + text, UTF_8).asBytes();
    return ExtensionTag.base64(Bytes.copyOf(digest, 0, CHECK_BYTES));
  }
}
