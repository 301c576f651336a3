package org.hostbin.container;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * Binary II (1986, and version 1 of 1989): members of a 128-byte header and their content, filled
 * up to 128 bytes, with no index. Numbers are little-endian.
 *
 * <pre>
 *   0 0A 47 4C    3 access    4 type    5 aux type    7 storage type    8 blocks
 *  10 modified   14 created  18 02     20 length     23 name           39 native name
 * 109 upper parts of aux type, access, type, storage type, blocks and length
 * 117 blocks of all members   121 system   122 native type   124 phantom   125 data flags
 * 126 version   127 members still to come
 * </pre>
 */
public final class BinaryTwo {
  public static final int MAX_MEMBERS = 256;
  public static final int MAX_PATH_BYTES = 64;

  /** The largest ProDOS file. */
  public static final int MAX_FILE_BYTES = 0xffffff;

  public static final int MAX_NOTE_BYTES = 4096;

  private static final Bytes MAGIC = Bytes.of(0x0a, 0x47, 0x4c);
  private static final int FOURTH_MAGIC_AT = 18;
  private static final int NATIVE_NAME_AT = 39;
  private static final int MAX_NATIVE_NAME = 48;

  /**
   * Version 0 numbers Pascal, CP/M and MS-DOS as 2, 3 and 4; this maps them to version 1's numbers.
   */
  private static final Map<Integer, Integer> RENUMBERED_SYSTEMS = Map.of(2, 4, 3, 8, 4, 10);

  private BinaryTwo() {}

  static boolean startsWithHeader(FileBytes input) throws IOException {
    return input.size() > FOURTH_MAGIC_AT && isHeader(input.read(0, FOURTH_MAGIC_AT + 1));
  }

  private static boolean isHeader(Bytes bytes) {
    return bytes.startsWith(MAGIC) && bytes.at(FOURTH_MAGIC_AT) == 2;
  }

  static Container.BinaryTwoArchive read(FileBytes input) throws IOException, ContainerException {
    List<Member> members = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    long position = 0;
    int toFollow = -1;
    do {
      String what = "the header of member " + (members.size() + 1);
      Bytes header = Blocks.part(input, position, Blocks.BYTES, what).readAll();
      if (!isHeader(header) || header.at(23) < 1 || header.at(23) > MAX_PATH_BYTES) {
        throw new ContainerException(what + " is damaged");
      } else if (members.size() == MAX_MEMBERS) {
        throw new ContainerException("it has more than " + MAX_MEMBERS + " members");
      }
      Member member = member(header, input, position + Blocks.BYTES);
      members.add(member);
      position += Blocks.BYTES + Blocks.roundUp(member.content().size());
      if (!member.isPhantom() && !member.flags().isEmpty() && !member.isSqueezed()) {
        String flags = Ascii.toLowerCase(member.flags().toString()).replaceAll("[\\[\\]]", "");
        warnings.add(member.path() + " is marked " + flags + ", and is left as it is");
      }
      if (header.at(127) < toFollow - 1) {
        warnings.add("by its own count, members are missing before " + member.path());
      }
      toFollow = header.at(127);
    } while (toFollow > 0);
    if (position < input.size()
        && startsWithHeader(FileViews.slice(input, position, input.size() - position))) {
      warnings.add("more members follow the one marked as its last, and were ignored");
    }
    Blocks.warnOfExcess(input, position, warnings);
    return new Container.BinaryTwoArchive(members, warnings);
  }

  private static Member member(Bytes header, FileBytes input, long start)
      throws ContainerException {
    boolean isVersionOne = header.at(126) >= 1;
    boolean phantom = header.at(124) != 0;
    String path = ascii(header.slice(24, 24 + header.at(23)).latin1());
    Member.Attributes attributes =
        new Member.Attributes(
            header.at(3) | header.at(111) << 8,
            header.at(4) | header.at(112) << 8,
            header.littleEndian(5, 2) | (isVersionOne ? header.littleEndian(109, 2) << 16 : 0),
            ProDosTime.decode(header.slice(14, 18)),
            ProDosTime.decode(header.slice(10, 14)));
    boolean directory = attributes.fileType() == Member.DIRECTORY_TYPE;
    // The 1986 Binary II specification ends a directory's name with a slash, and the archiver BLU
    // gives a directory a length.
    path = directory ? path.replaceFirst("(?<=.)/$", "") : path;
    long length = directory ? 0 : header.littleEndian(20, 3) | (long) header.at(116) << 24;
    if (!phantom
        && Splitter.on('/').splitToStream(path).anyMatch(part -> part.matches("\\.{0,2}"))) {
      throw new ContainerException("the path '" + path + "' would lead out of the folder");
    }
    int system = header.at(121);
    int nativeLength = header.at(NATIVE_NAME_AT);
    boolean hasNativeName = isVersionOne && fitsNativeName(path) && nativeLength <= MAX_NATIVE_NAME;
    Member.Origin origin =
        new Member.Origin(
            isVersionOne ? system : RENUMBERED_SYSTEMS.getOrDefault(system, system),
            (int) header.littleEndian(122, 2),
            hasNativeName
                ? ascii(header.drop(NATIVE_NAME_AT + 1).take(nativeLength).latin1())
                : "");
    return new Member(
        path, attributes, origin, header.at(125), phantom, Blocks.part(input, start, length, path));
  }

  /**
   * The native name uses the end of the path field, so there is room for it only after a short,
   * plain name.
   */
  private static boolean fitsNativeName(String path) {
    return path.length() <= ProDosNames.MAX_NAME && !path.contains("/");
  }

  /** Apple II text often has the top bit set. */
  static String ascii(String latin1) {
    return Bytes.of(latin1.chars().map(c -> c & 0x7f).toArray()).latin1();
  }

  /** Each directory must come before what is in it. */
  public static FileBytes write(List<Member> members) throws ContainerException {
    checkCount(members.size());
    List<FileBytes> parts = new ArrayList<>();
    long allBlocks =
        members.stream().filter(m -> !m.isPhantom()).mapToLong(BinaryTwo::blocks).sum();
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      if (member.content().size() > MAX_FILE_BYTES) {
        throw new ContainerException(
            member.path() + " is larger than ProDOS allows, " + MAX_FILE_BYTES + " bytes");
      }
      checkPath(member.path());
      parts.add(FileViews.of(header(member, i == 0 ? allBlocks : 0, members.size() - 1 - i)));
      parts.add(member.content());
    }
    return Blocks.joinPadded(parts);
  }

  public static void checkCount(int members) throws ContainerException {
    if (members > MAX_MEMBERS) {
      throw new ContainerException("Binary II holds at most " + MAX_MEMBERS + " files and folders");
    }
  }

  public static void checkPath(String path) throws ContainerException {
    if (path.length() > MAX_PATH_BYTES) {
      throw new ContainerException(
          "the path " + path + " is over " + MAX_PATH_BYTES + " characters");
    }
  }

  private static Bytes header(Member member, long allBlocks, int toFollow) {
    Member.Attributes attributes = member.attributes();
    Member.Origin origin = member.origin();
    int length = (int) member.content().size();
    boolean fromDos = origin.system() == Member.Origin.DOS_33;
    ByteBuffer header = ByteBuffer.allocate(Blocks.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    header.put(MAGIC.toArray()).put((byte) attributes.access()).put((byte) attributes.fileType());
    header.putShort((short) attributes.auxType()).put((byte) (fromDos ? 1 : storageType(member)));
    header.putShort((short) (fromDos ? 0 : blocks(member)));
    header.put(ProDosTime.encode(attributes.modified()).toArray());
    header.put(ProDosTime.encode(attributes.created()).toArray());
    header.put(FOURTH_MAGIC_AT, (byte) 2).putInt(20, length | member.path().length() << 24);
    header.put(24, member.path().getBytes(US_ASCII));
    if (fitsNativeName(member.path())) {
      Bytes name = Bytes.copyOf(origin.nativeName().getBytes(US_ASCII)).take(MAX_NATIVE_NAME);
      header.put(NATIVE_NAME_AT, Bytes.of(name.size()).concat(name).toArray());
    }
    header.putShort(109, (short) (attributes.auxType() >> 16));
    header
        .put(111, (byte) (attributes.access() >> 8))
        .put(112, (byte) (attributes.fileType() >> 8));
    header.putInt(117, (int) allBlocks).put(121, (byte) origin.system());
    header.putShort(122, (short) origin.nativeType()).put(124, (byte) (member.isPhantom() ? 1 : 0));
    header.put(125, (byte) member.dataFlags()).put(126, (byte) 1).put(127, (byte) toFollow);
    return Bytes.copyOf(header.array());
  }

  private static int storageType(Member member) {
    long size = member.content().size();
    return member.isDirectory() ? 0x0d : size <= 512 ? 1 : size <= 128 * 1024 ? 2 : 3;
  }

  /** Blocks of 512 bytes on a ProDOS disk, with their index blocks. */
  private static long blocks(Member member) {
    long data = Math.max(1, (member.content().size() + 511) / 512);
    return switch (storageType(member)) {
      case 2 -> data + 1;
      case 3 -> data + (data + 255) / 256 + 1;
      default -> data;
    };
  }
}
