package org.hostbin.protocol.bin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Longs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.base.Crc16;
import org.hostbin.base.FileNames;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;

/**
 * The files that a batch offers together. docs/formats/batches.md is the specification.
 *
 * <pre>
 * list    1 if another list will follow, else 0; then the entries
 * entry   hash (8 bytes), CRC (2), length (6), date (5), length of the path (2), path
 * </pre>
 */
record FileList(List<Entry> entries, boolean isLast) {
  /** The receiver holds each listed file open, also on ten links at once. */
  static final int MAX_FILES = 64;

  private static final int HASH_BYTES = 8;
  private static final int FIXED_BYTES = 23;
  private static final long LATEST_SECOND = (1L << 40) - 1;

  static final int MAX_BYTES = 1 + MAX_FILES * (FIXED_BYTES + FileNames.MAX_PATH_BYTES);

  /**
   * One file.
   *
   * @param path with {@code /} between its parts; untrusted on the receiving side
   * @param hash the first bytes of its SHA-256
   */
  record Entry(String path, long length, Instant modified, int crc, Bytes hash) {
    static Entry of(OutgoingFile file) throws IOException {
      long second = Longs.constrainToRange(file.modified().getEpochSecond(), 0, LATEST_SECOND);
      return new Entry(
          FileNames.shorten(file.path(), FileNames.MAX_PATH_BYTES),
          file.size(),
          Instant.ofEpochSecond(second),
          Crc16.BIN.of(file, file.size()),
          file.sha256(file.size()).take(HASH_BYTES));
    }

    boolean hasHash(Bytes sha256) {
      return sha256.take(HASH_BYTES).equals(hash);
    }

    /** What a header for this file would offer, but for the exact date. */
    Offer asOffer() {
      String name = BinHeader.nameOnAir(FileNames.lastPart(path), length, crc);
      return new Offer(name, length, OptionalInt.of(crc), Optional.of(modified));
    }
  }

  Bytes encode() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(isLast ? 0 : 1);
    for (Entry entry : entries) {
      byte[] path = entry.path().getBytes(UTF_8);
      out.writeBytes(entry.hash().toArray());
      writeNumber(out, entry.crc(), 2);
      writeNumber(out, entry.length(), 6);
      writeNumber(out, entry.modified().getEpochSecond(), 5);
      writeNumber(out, path.length, 2);
      out.writeBytes(path);
    }
    return Bytes.copyOf(out.toByteArray());
  }

  private static void writeNumber(ByteArrayOutputStream out, long value, int bytes) {
    out.write(Longs.toByteArray(value), Long.BYTES - bytes, bytes);
  }

  /** Empty if the bytes are no list, or one of too many files. */
  static Optional<FileList> decode(Bytes bytes) {
    List<Entry> entries = new ArrayList<>();
    int at = 1;
    while (at + FIXED_BYTES <= bytes.size() && entries.size() < MAX_FILES) {
      int end = at + FIXED_BYTES + (int) bytes.bigEndian(at + 21, 2);
      if (end > bytes.size()) {
        return Optional.empty();
      }
      entries.add(
          new Entry(
              Text.decode(bytes.slice(at + FIXED_BYTES, end)),
              bytes.bigEndian(at + 10, 6),
              Instant.ofEpochSecond(bytes.bigEndian(at + 16, 5)),
              (int) bytes.bigEndian(at + HASH_BYTES, 2),
              bytes.slice(at, at + HASH_BYTES)));
      at = end;
    }
    // Empty lists without end would hold the link and bring nothing.
    return at == bytes.size() && (bytes.at(0) == 0 || !entries.isEmpty())
        ? Optional.of(new FileList(List.copyOf(entries), bytes.at(0) == 0))
        : Optional.empty();
  }
}
