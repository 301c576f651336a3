package org.hostbin.protocol.bin;

import com.google.common.primitives.Ints;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;

/**
 * What a receiver says after the last byte. The #BIN# specification leaves the wording open, so
 * these are the wordings of real programs.
 */
enum Verdict {
  /** It gave the CRC that the sender has. */
  CONFIRMED,
  /** It said that all is well, but gave no CRC. */
  UNCHECKED,
  DAMAGED,
  /**
   * It mentioned a CRC error in words that its operator could also have typed. A later, definite
   * verdict replaces this one.
   */
  POSSIBLY_DAMAGED,
  /** A hostbin receiver has lost its place; the file must be offered again. */
  INTERRUPTED;

  static final String INTERRUPTION = "BIN-RX INTERRUPTED";

  private static final Pattern WITH_CRC =
      Pattern.compile(
          "(?i)(?:BIN-RX OK +#?|LinPac: Autobin RX finished, CRC = |#OK# *)(\\d+)\\b.*");
  private static final Pattern PROGRAM_ERROR =
      Pattern.compile("(?i)(?:BIN-RX ERROR|Invalid crc: computed|\\*\\*\\* invalid crc).*");
  private static final Pattern FREE_TEXT_ERROR =
      Pattern.compile("(?i).*\\b(?:(?:crc|checksum)[ -](?:error|check failed)|invalid crc)\\b.*");

  static Bytes success(int crc) {
    return BinSyntax.line("BIN-RX OK #" + crc);
  }

  static Bytes crcError(int crc, int expected) {
    return BinSyntax.line("BIN-RX ERROR: CRC error, got " + crc + ", expected " + expected);
  }

  static Bytes wrongHash() {
    return BinSyntax.line("BIN-RX ERROR: wrong hash");
  }

  static Bytes interruption() {
    // The CR separates the line from any host-mode filler that went on the air while we
    // resynchronised with the TNC.
    return BinSyntax.line("\r" + INTERRUPTION);
  }

  /** Whether the line says, whatever file it is about, that the file did not arrive whole. */
  static boolean reportsFailure(String line) {
    return isInterruption(line) || PROGRAM_ERROR.matcher(line).matches();
  }

  private static boolean isInterruption(String line) {
    return line.replace("\1", "").startsWith(INTERRUPTION);
  }

  /** A line that the receiving operator typed, changed so that no sender takes it for a reply. */
  static Bytes escapeIfLikeReply(Bytes typed) {
    String line = Text.decode(typed).strip();
    boolean likeReply =
        line.matches("(?i)#(OK|NO|ABORT)#.*|BIN-RX.*") || read(line, 0, false).isPresent();
    return likeReply ? Bytes.ofLatin1(": ").concat(typed) : typed;
  }

  /**
   * The verdict in a line, if any. {@code afterLastByte} also accepts loose wordings, which during
   * the file would be chat from the operator.
   */
  static Optional<Verdict> read(String line, int crc, boolean afterLastByte) {
    Matcher withCrc = WITH_CRC.matcher(line);
    if (isInterruption(line)) {
      return Optional.of(INTERRUPTED);
    } else if (withCrc.matches() && (afterLastByte || !line.startsWith("#"))) {
      boolean same = Integer.valueOf(crc).equals(Ints.tryParse(withCrc.group(1)));
      return Optional.of(same ? CONFIRMED : DAMAGED);
    } else if (PROGRAM_ERROR.matcher(line).matches()) {
      return Optional.of(DAMAGED);
    } else if (afterLastByte && FREE_TEXT_ERROR.matcher(line).matches()) {
      return Optional.of(POSSIBLY_DAMAGED);
    }
    return Optional.of(UNCHECKED).filter(any -> afterLastByte && line.startsWith("BIN-RX OK"));
  }
}
