package org.hostbin.protocol.yapp;

import java.text.Normalizer;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.FileNames;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.support.DosTime;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;

/**
 * The YAPP header (HD) packet: name, size and date, each ended by a zero byte.
 *
 * @param offersSums whether it has a date, even an invalid one; that is how a sender offers
 *     checksums
 */
record YappHeader(Offer offer, boolean offersSums) {
  private static final int MAX_NAME_BYTES = 64;
  private static final Pattern FIELDS =
      Pattern.compile("(?s)([^\\x00]*)\\x00 *(\\d{1,18}) *(?:\\x00(\\p{XDigit}{8})?.*)?");

  /**
   * F6FBB counts years from 1900, not 1980, so its dates read as 2060 or later: this value and
   * above.
   */
  private static final long FBB_YEARS = 80L << 25;

  private static final long ONE_MONTH = 1L << 21;
  private static final int SECONDS_FIELD = 31;
  private static final int LAST_SECOND = 29;

  static String nameOnAir(String name) {
    return FileNames.shorten(name.replaceAll("[\\p{C}\\p{Z}/\\\\:]", "_"), MAX_NAME_BYTES);
  }

  /** Drops accents, and replaces whatever else is not ASCII. */
  static String inAscii(String name) {
    return Normalizer.normalize(name.replace("\u00df", "ss"), Normalizer.Form.NFD)
        .replaceAll("\\p{M}", "")
        .replaceAll("[^!-~]", "_");
  }

  static Bytes format(String name, OutgoingFile file) {
    String fields =
        String.format(
            Locale.ROOT, "%s\0%d\0%08X\0", name, file.size(), DosTime.encode(file.modified()));
    return Packet.Kind.HEADER.encode(Bytes.ofUtf8(fields));
  }

  static Optional<YappHeader> parse(Bytes body) {
    Matcher fields = FIELDS.matcher(body.latin1());
    if (!fields.matches()) {
      return Optional.empty();
    }
    Optional<String> date = Optional.ofNullable(fields.group(3));
    Offer offer =
        new Offer(
            Text.decode(Bytes.ofLatin1(fields.group(1))),
            Long.parseLong(fields.group(2)),
            OptionalInt.empty(),
            date.flatMap(hex -> readDate(Long.parseLong(hex, 16))));
    return Optional.of(new YappHeader(offer, date.isPresent()));
  }

  /** F6FBB also counts months from 0, and LinPac does not halve the seconds. */
  private static Optional<Instant> readDate(long bits) {
    long dosBits = bits >= FBB_YEARS ? bits - FBB_YEARS + ONE_MONTH : bits;
    return DosTime.decode(
        (dosBits & ~SECONDS_FIELD) | Math.min(dosBits & SECONDS_FIELD, LAST_SECOND));
  }
}
