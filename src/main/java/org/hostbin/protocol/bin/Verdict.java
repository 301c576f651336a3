package org.hostbin.protocol.bin;

import static java.util.Objects.requireNonNullElse;

import com.google.common.primitives.Longs;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.protocol.support.PeerWording.Judgement;
import org.jspecify.annotations.Nullable;

/**
 * What a receiver says after the last byte. The #BIN# specification leaves the wording open, so
 * only hostbin's own is here, and that of other programs is in their dialects.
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

  private static final Pattern OWN_SUCCESS = Pattern.compile("(?i)BIN-RX OK(?: +#?(\\d+)\\b)?.*");
  private static final Pattern OWN_ERROR = Pattern.compile("(?i)BIN-RX ERROR.*");

  /** A definite verdict replaces a doubt, and a complaint replaces praise that had no CRC. */
  boolean replaces(@Nullable Verdict earlier) {
    return earlier == null
        || earlier == POSSIBLY_DAMAGED
        || (earlier == UNCHECKED && this != POSSIBLY_DAMAGED);
  }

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
  static boolean reportsFailure(String line, PeerWording wording) {
    return isInterruption(line)
        || reportIn(line, wording)
            .filter(report -> report.judgement() == Judgement.BAD)
            .isPresent();
  }

  private static boolean isInterruption(String line) {
    return line.replace("\1", "").startsWith(INTERRUPTION);
  }

  /** A line that the receiving operator typed, changed so that no sender takes it for a reply. */
  static Bytes escapeIfLikeReply(Bytes typed, PeerWording wording) {
    String line = Text.decode(typed).strip();
    boolean likeReply =
        line.matches("(?i)#(OK|NO|ABORT)#.*|BIN-RX.*") || read(line, 0, false, wording).isPresent();
    return likeReply ? Bytes.ofLatin1(": ").concat(typed) : typed;
  }

  /**
   * The verdict in a line, if any. {@code afterLastByte} also accepts loose wordings, which during
   * the file would be chat from the operator.
   */
  static Optional<Verdict> read(String line, int crc, boolean afterLastByte, PeerWording wording) {
    if (isInterruption(line)) {
      return Optional.of(INTERRUPTED);
    }
    return reportIn(line, wording)
        .filter(
            report ->
                afterLastByte
                    || report.judgement() == Judgement.BAD
                    || (report.crc().isPresent() && !line.startsWith("#")))
        .map(report -> of(report, crc));
  }

  private static Verdict of(PeerWording.Report report, int crc) {
    return switch (report.judgement()) {
      case BAD -> DAMAGED;
      case DOUBTFUL -> POSSIBLY_DAMAGED;
      case GOOD ->
          report.crc().isEmpty()
              ? UNCHECKED
              : report.crc().getAsLong() == crc ? CONFIRMED : DAMAGED;
    };
  }

  private static Optional<PeerWording.Report> reportIn(String line, PeerWording wording) {
    Matcher success = OWN_SUCCESS.matcher(line);
    boolean isSuccess = success.matches();
    if (isSuccess && success.group(1) != null) {
      long crc = requireNonNullElse(Longs.tryParse(success.group(1)), -1L);
      return Optional.of(new PeerWording.Report(Judgement.GOOD, OptionalLong.of(crc)));
    } else if (OWN_ERROR.matcher(line).matches()) {
      return Optional.of(new PeerWording.Report(Judgement.BAD, OptionalLong.empty()));
    }
    return wording
        .reportIn(line)
        .or(
            () ->
                Optional.of(new PeerWording.Report(Judgement.GOOD, OptionalLong.empty()))
                    .filter(any -> isSuccess));
  }
}
