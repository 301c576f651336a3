package org.hostbin.protocol.bin;

import com.google.common.base.Strings;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.base.Crc16;
import org.hostbin.base.FileNames;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.protocol.support.DosTime;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;

/**
 * The #BIN# header, a sender's first line, in any of the forms that real programs use.
 *
 * @param offer its length is unknown if the header gave none that can be used
 * @param offersResume it has {@code ?}, a CRC and an eight-digit hex date, as the #BIN#
 *     specification requires of a sender that can resume
 * @param waitsForReply it has {@code ?}; no sender that writes one is known to start its data
 *     before the reply
 * @param isDamaged it has the specification's date and {@code ?}, but something unreadable in place
 *     of the CRC
 * @param asksForTag its CRC is written {@code 00}, by which a hostbin asks for the tag that an
 *     empty file does not otherwise get
 * @param text the line as it came
 * @param otherChecksum the non-standard CRC used by the program that writes headers of this form
 */
record BinHeader(
    Offer offer,
    boolean offersResume,
    boolean waitsForReply,
    boolean isDamaged,
    boolean asksForTag,
    String text,
    Optional<Crc16> otherChecksum) {

  static final String KEYWORD = "#BIN#";

  /** LinPac and XPacket read lines of under 80 bytes. */
  private static final int MAX_SENT_BYTES = 79;

  private static final Pattern FIELDS =
      Pattern.compile(
          "(?is)#BIN# *(?<length>\\d*) *(?:#+|$)"
              + "(?:\\|(?<crc>[^#]*)#?)?"
              + "(?:\\$(?<date>[^#?]*)(?<resume>\\?)? *(?:#|$))?"
              + "(?:\\|(?<lateCrc>[ \\d]+)(?:#|$))?"
              + "(?<name>.*)");

  private static final Pattern SOMETHING_BEFORE_THE_DATE =
      Pattern.compile("(?i)#BIN# *\\d+ *#(?![#| ]*\\$).*\\$.{8}\\?#.*");

  /** The "?" behind the date, or a wrong byte in its place. */
  private static final Pattern TRACE_OF_RESUME_OFFER =
      Pattern.compile("(?s)\\?#|\\$\\p{XDigit}{8}(?:\\?|.#)");

  private static final Pattern HEADER_END = Pattern.compile("[#|\\d]*\\$\\p{XDigit}{8}\\?#");

  /** Empty if the line, given without its ending, is only text that mentions the keyword. */
  static Optional<BinHeader> parse(Bytes line) {
    Matcher fields = FIELDS.matcher(Text.decode(line));
    if (!fields.matches()) {
      return Optional.empty();
    }
    String crc = field(fields, "crc").isEmpty() ? field(fields, "lateCrc") : field(fields, "crc");
    String date = field(fields, "date");
    String name = field(fields, "name");
    // GPNG has a form with the name and the CRC in each other's places.
    boolean swapped = !crc.isEmpty() && checksum(crc).isEmpty() && checksum(name).isPresent();
    // FlexPacket writes the date in decimal.
    boolean decimalDate = date.matches("\\d{9,10}");
    Long dateBits = Longs.tryParse(date, decimalDate ? 10 : 16);
    Long length = Longs.tryParse(field(fields, "length"));
    Offer offer =
        new Offer(
            swapped ? crc : name,
            length == null ? Offer.UNKNOWN_LENGTH : length,
            checksum(swapped ? name : crc),
            Optional.ofNullable(dateBits).flatMap(DosTime::decode));
    boolean damaged =
        offer.checksum().isEmpty() && SOMETHING_BEFORE_THE_DATE.matcher(fields.group()).matches();
    boolean questionMark = fields.group("resume") != null || damaged;
    return Optional.of(
        new BinHeader(
            offer,
            questionMark
                && date.matches("\\p{XDigit}{8}")
                && !swapped
                && offer.checksum().isPresent(),
            questionMark,
            damaged,
            crc.equals("00"),
            fields.group(),
            Optional.ofNullable(swapped ? Crc16.XMODEM : decimalDate ? Crc16.CCITT_FALSE : null)));
  }

  private static String field(Matcher fields, String name) {
    return Strings.nullToEmpty(fields.group(name)).strip();
  }

  private static OptionalInt checksum(String text) {
    Integer value = Ints.tryParse(text);
    return value != null && value >= 0 && value <= 0xffff
        ? OptionalInt.of(value)
        : OptionalInt.empty();
  }

  /** The header that hostbin sends, with its CR. */
  static Bytes format(OutgoingFile file, int crc, boolean offerResume, boolean wantsBatch) {
    String crcField = wantsBatch && file.size() == 0 ? "00" : "" + crc;
    return BinSyntax.line(
        numericFields(file.size(), crcField, file.modified())
            + (offerResume ? "?#" : "#")
            + nameOnAir(file.name(), file.size(), crc));
  }

  private static String numericFields(long length, String crc, Instant modified) {
    return "%s%s#|%s#$%08X".formatted(KEYWORD, length, crc, DosTime.encode(modified));
  }

  /**
   * The file name as the header gives it. Room for the "?" is left even if none is sent, so that a
   * second offer without resume has the same name.
   */
  static String nameOnAir(String name, long length, int crc) {
    String fields = numericFields(length, length == 0 ? "00" : "" + crc, Instant.EPOCH);
    return nameOnAir(name, MAX_SENT_BYTES - fields.length() - "?#\r".length());
  }

  /** Some receivers end a name at a space or {@code #}, and many take {@code :} for a drive. */
  static String nameOnAir(String name, int maxBytes) {
    return FileNames.shorten(name.replaceAll("[\\p{C}\\p{Z}#/\\\\:]", "_"), maxBytes);
  }

  /** Supplies the name if the header has none; F6FBB gives it in the line before the header. */
  BinHeader withDefaultName(String name) {
    Offer named = new Offer(name, offer.length(), offer.checksum(), offer.modified());
    return offer.name().isEmpty()
        ? new BinHeader(
            named, offersResume, waitsForReply, isDamaged, asksForTag, text, otherChecksum)
        : this;
  }

  /**
   * Whether it may be a hostbin's header, even with a damaged byte. {@code after} is what followed
   * it in its frame, which holds the rest of a header that a stray line end has cut short.
   */
  boolean mayBeFromHostbin(Bytes after) {
    return otherChecksum.isEmpty()
        && TRACE_OF_RESUME_OFFER.matcher(text + "\r" + after.take(MAX_SENT_BYTES).latin1()).find();
  }

  /**
   * Whether a stray line end has cut the header short of its CRC. Its rest, in {@code after}, would
   * be stored as file data, and no CRC would show it.
   */
  boolean isCutBeforeCrc(Bytes after) {
    return !promisesChecksum() && HEADER_END.matcher(after.latin1()).lookingAt();
  }

  /**
   * Whether the file must match the header's CRC. Many programs write 0 for "no CRC", but none that
   * offers resume does, so from those 0 is a real value.
   */
  boolean promisesChecksum() {
    return offersResume || offer.checksum().orElse(0) != 0;
  }
}
