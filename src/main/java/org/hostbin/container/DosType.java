package org.hostbin.container;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * The type byte of a DOS 3.3 file; bit 7 means locked. Some types begin with their load address or
 * length, which Binary II moves into the header.
 */
public record DosType(int code) {
  private static final int LOCKED = 0x80;
  private static final int MAX_PREFIXED_BYTES = 0xffff;

  private static final int SECTOR_BYTES = 256;

  private record Kind(String letter, int fileType, int auxType, int prefixBytes) {}

  private static final Map<Integer, Kind> KINDS =
      Map.of(
          0x00, new Kind("T", 0x04, 0, 0),
          0x01, new Kind("I", 0xfa, 0x0c00, 2),
          0x02, new Kind("A", 0xfc, 0x0801, 2),
          0x04, new Kind("B", 0x06, 0, 4),
          0x08, new Kind("S", 0x06, 0, 0),
          0x10, new Kind("R", 0xfe, 0, 0),
          0x20, new Kind("AA", 0x06, 0, 0),
          0x40, new Kind("BB", 0x06, 0, 0));

  static Optional<DosType> ofCode(int code) {
    return Optional.of(new DosType(code)).filter(any -> KINDS.containsKey(code & ~LOCKED));
  }

  /**
   * The type of a member that came from DOS 3.3; empty for a directory, an unknown type or another
   * system.
   */
  public static Optional<DosType> of(Member member) {
    return member.origin().system() == Member.Origin.DOS_33 && !member.isDirectory()
        ? ofCode(member.origin().nativeType())
        : Optional.empty();
  }

  /** Reads a letter as the catalog shows it, such as {@code B} or {@code *A}. */
  public static DosType parse(String text) {
    int lock = text.startsWith("*") ? LOCKED : 0;
    return KINDS.entrySet().stream()
        .filter(kind -> Ascii.equalsIgnoreCase(kind.getValue().letter(), text.substring(lock >> 7)))
        .map(kind -> new DosType(kind.getKey() | lock))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + text
                        + "' is not a DOS 3.3 type: use T, I, A, B, S, R, AA or BB, after * if locked"));
  }

  private Kind kind() {
    return requireNonNull(KINDS.get(code & ~LOCKED));
  }

  /** Makes a member of a file as DOS 3.3 stores it. */
  public Member toMember(String path, String nativeName, int dataFlags, FileBytes stored)
      throws IOException, ContainerException {
    int prefixBytes = kind().prefixBytes();
    Bytes prefix = Blocks.part(stored, 0, prefixBytes, "the DOS 3.3 prefix").readAll();
    long length = prefixBytes == 0 ? stored.size() : prefix.littleEndian(prefixBytes - 2, 2);
    if (stored.size() - prefixBytes - length > SECTOR_BYTES) {
      throw new ContainerException(
          "%s has %s bytes, but its DOS 3.3 prefix says %s; it may have no prefix"
              .formatted(path, stored.size() - prefixBytes, length));
    }
    Member.Attributes attributes =
        new Member.Attributes(
            (code & LOCKED) == 0 ? Member.Attributes.UNLOCKED : Member.Attributes.LOCKED,
            kind().fileType(),
            prefixBytes == 4 ? prefix.littleEndian(0, 2) : kind().auxType(),
            Optional.empty(),
            Optional.empty());
    return new Member(
        path,
        attributes,
        new Member.Origin(Member.Origin.DOS_33, code, nativeName),
        dataFlags,
        false,
        Blocks.part(stored, prefixBytes, length, "the content after its DOS 3.3 prefix"));
  }

  /** What DOS 3.3 stores before {@code length} bytes of this member. */
  public Bytes prefix(Member member, long length) throws ContainerException {
    if (kind().prefixBytes() > 0 && length > MAX_PREFIXED_BYTES) {
      throw new ContainerException(member.path() + " is too long for its DOS 3.3 type");
    }
    int address = (int) member.attributes().auxType();
    return Bytes.of(address, address >> 8, (int) length, (int) length >> 8)
        .drop(4 - kind().prefixBytes());
  }
}
