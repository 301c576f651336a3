package org.hostbin.container;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * The {@code ._name} file that holds all of a Macintosh file but its data fork: magic number,
 * version, 16 filler bytes, an entry count, then id, offset and length of each entry, big-endian.
 */
public final class AppleDouble {
  public static final String PREFIX = "._";

  private static final int MAGIC = 0x00051607;
  private static final int VERSION = 0x00020000;
  private static final int HEADER_BYTES = 26;
  private static final int ENTRY_BYTES = 12;

  private static final int RESOURCE_FORK = 2;
  private static final int NAME = 3;
  private static final int COMMENT = 4;
  private static final int DATES = 8;
  private static final int FINDER_INFO = 9;
  private static final int ATTRIBUTES = 10;

  /** Ids with the top bit set are free for applications. */
  private static final int SECONDARY_HEADER = 0x80484201;

  private static final int PROTECTED = 2;
  private static final int UNKNOWN_DATE = 0x80000000;
  private static final long SECONDS_FROM_1904_TO_2000 = 3_029_529_600L;
  private static final int MAX_SMALL_ENTRY = 0xffff;

  private AppleDouble() {}

  public static FileBytes write(MacFile file) {
    ByteBuffer dates = ByteBuffer.allocate(16);
    dates.putInt(since2000(file.created())).putInt(since2000(file.modified()));
    dates.putInt(UNKNOWN_DATE).putInt(UNKNOWN_DATE);
    // The Finder information comes first and the resource fork last, as macOS writes them.
    Map<Integer, FileBytes> entries = new LinkedHashMap<>();
    entries.put(FINDER_INFO, FileViews.of(file.finderInfo()));
    entries.put(NAME, FileViews.of(file.name()));
    entries.put(DATES, FileViews.of(Bytes.copyOf(dates.array())));
    entries.put(
        ATTRIBUTES, FileViews.of(file.isProtected() ? Bytes.of(0, 0, 0, PROTECTED) : Bytes.EMPTY));
    entries.put(COMMENT, FileViews.of(file.comment()));
    entries.put(SECONDARY_HEADER, FileViews.of(file.secondaryHeader()));
    entries.values().removeIf(entry -> entry.size() == 0);
    entries.put(RESOURCE_FORK, file.resourceFork());

    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES + ENTRY_BYTES * entries.size());
    header.putInt(MAGIC).putInt(VERSION).put(new byte[16]).putShort((short) entries.size());
    long offset = header.capacity();
    for (Map.Entry<Integer, FileBytes> entry : entries.entrySet()) {
      header.putInt(entry.getKey()).putInt((int) offset).putInt((int) entry.getValue().size());
      offset += entry.getValue().size();
    }
    List<FileBytes> parts = new ArrayList<>(entries.values());
    parts.add(0, FileViews.of(Bytes.copyOf(header.array())));
    return FileViews.join(parts);
  }

  /**
   * Converts to AppleDouble's signed seconds since 2000. Dates before 1932 wrap to after 2040,
   * where no Macintosh date lies, so they are read back correctly.
   */
  private static int since2000(long macTime) {
    return macTime == 0 ? UNKNOWN_DATE : (int) (macTime - SECONDS_FROM_1904_TO_2000);
  }

  private static long since1904(Bytes dates, int offset) {
    int time = (int) dates.bigEndian(offset, 4);
    return time == UNKNOWN_DATE ? 0 : (time + SECONDS_FROM_1904_TO_2000) & 0xffffffffL;
  }

  /**
   * Adds what {@code sidecar} holds to a plain file.
   *
   * @param nameStillFits whether a stored name is still the file's; it may have been renamed since
   * @param edited whether the data fork is newer than the stored date of modification
   */
  public static MacFile read(
      FileBytes sidecar, MacFile plain, Predicate<String> nameStillFits, boolean edited)
      throws IOException, ContainerException {
    Map<Integer, FileBytes> entries = entries(sidecar);
    Bytes name = smallEntry(entries, NAME);
    Bytes dates = smallEntry(entries, DATES);
    Bytes attributes = smallEntry(entries, ATTRIBUTES);
    // macOS lengthens this entry to hold extended attributes.
    Bytes info = smallEntry(entries, FINDER_INFO).take(MacFile.FINDER_INFO_BYTES);
    boolean keepsName =
        !name.isEmpty()
            && name.size() <= MacHeader.MAX_NAME_BYTES
            && nameStillFits.test(MacRoman.decode(name));
    return new MacFile(
        keepsName ? name : plain.name(),
        info.concat(plain.finderInfo().drop(info.size())),
        attributes.size() >= 4 && (attributes.at(3) & PROTECTED) != 0,
        dates.size() >= 8 ? since1904(dates, 0) : plain.created(),
        dates.size() >= 8 && !edited ? since1904(dates, 4) : plain.modified(),
        smallEntry(entries, COMMENT),
        smallEntry(entries, SECONDARY_HEADER),
        plain.dataFork(),
        entries.getOrDefault(RESOURCE_FORK, FileViews.empty()));
  }

  private static Map<Integer, FileBytes> entries(FileBytes sidecar)
      throws IOException, ContainerException {
    if (sidecar.size() < HEADER_BYTES || sidecar.read(0, 4).bigEndian(0, 4) != MAGIC) {
      throw new ContainerException("it is not an AppleDouble file");
    }
    long count = sidecar.read(HEADER_BYTES - 2, 2).bigEndian(0, 2);
    Bytes table = Blocks.part(sidecar, HEADER_BYTES, count * ENTRY_BYTES, "its table").readAll();
    Map<Integer, FileBytes> entries = new HashMap<>();
    for (Bytes entry : table.split(ENTRY_BYTES)) {
      int id = (int) entry.bigEndian(0, 4);
      entries.put(
          id, Blocks.part(sidecar, entry.bigEndian(4, 4), entry.bigEndian(8, 4), "entry " + id));
    }
    return entries;
  }

  private static Bytes smallEntry(Map<Integer, FileBytes> entries, int id) throws IOException {
    FileBytes entry = entries.getOrDefault(id, FileViews.empty());
    return entry.read(0, (int) Math.min(MAX_SMALL_ENTRY, entry.size()));
  }
}
