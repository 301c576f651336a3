package org.hostbin.container;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * One entry of a Binary II stream.
 *
 * @param path parts joined by {@code /}
 * @param dataFlags see {@link Flag}
 * @param isPhantom a note for the receiving program, not to be saved
 * @param content as stored, so perhaps squeezed; empty for a directory
 */
public record Member(
    String path,
    Attributes attributes,
    Origin origin,
    int dataFlags,
    boolean isPhantom,
    FileBytes content) {

  public static final int DIRECTORY_TYPE = 0x0f;

  /** What ProDOS records about a file. Its times have no zone and no seconds. */
  public record Attributes(
      int access,
      long fileType,
      long auxType,
      Optional<LocalDateTime> created,
      Optional<LocalDateTime> modified) {
    public static final int UNLOCKED = 0xe3;
    public static final int LOCKED = 0x21;
  }

  /**
   * The system a file came from.
   *
   * @param system as version 1 numbers them
   * @param nativeName empty if it was not recorded
   */
  public record Origin(int system, int nativeType, String nativeName) {
    public static final Origin PRODOS = new Origin(0, 0, "");

    static final int DOS_33 = 1;

    private static final List<String> SYSTEMS =
        List.of(
            "ProDOS",
            "DOS 3.3",
            "2",
            "DOS 3.2",
            "Pascal",
            "MFS",
            "HFS",
            "Lisa",
            "CP/M",
            "9",
            "MS-DOS",
            "High Sierra",
            "ISO 9660",
            "AppleShare");

    public String systemName() {
      return system < SYSTEMS.size() ? SYSTEMS.get(system) : Integer.toString(system);
    }
  }

  /**
   * The Binary II data flags. They warn that the content is coded, but do not say by which method.
   */
  public enum Flag {
    COMPRESSED(0x80),
    ENCRYPTED(0x40),
    SPARSE(0x01);

    public final int bit;

    Flag(int bit) {
      this.bit = bit;
    }
  }

  public boolean isDirectory() {
    return attributes.fileType() == DIRECTORY_TYPE;
  }

  public List<Flag> flags() {
    return Arrays.stream(Flag.values()).filter(flag -> (dataFlags & flag.bit) != 0).toList();
  }

  /**
   * Whether the content is squeezed. Its magic number is not enough, since an ordinary file may
   * begin the same way; real archives also set the compressed flag or the {@code .QQ} suffix.
   */
  public boolean isSqueezed() throws IOException {
    return (flags().contains(Flag.COMPRESSED) || hasSqueezeSuffix())
        && !flags().contains(Flag.ENCRYPTED)
        && Squeeze.isSqueezed(content);
  }

  private boolean hasSqueezeSuffix() {
    return path.matches("(?is).*[^/.]\\.QQ");
  }

  /** The path that the content has once it is expanded. */
  public String expandedPath() throws IOException {
    return isSqueezed() && hasSqueezeSuffix() ? path.substring(0, path.length() - 3) : path;
  }

  /** The text of a phantom member that is meant for people. */
  public Optional<String> note() throws IOException {
    String start =
        content.read(0, (int) Math.min(BinaryTwo.MAX_NOTE_BYTES, content.size())).latin1();
    return isPhantom && start.startsWith("\0\0")
        ? Optional.of(BinaryTwo.ascii(start.substring(2).replaceFirst("(?s)\0.*", "")))
        : Optional.empty();
  }

  /** A phantom member with a text for people. */
  public static Member ofNote(String text) {
    Bytes ascii = Bytes.copyOf(text.replace('\n', '\r').getBytes(US_ASCII));
    Attributes none = new Attributes(Attributes.UNLOCKED, 0, 0, Optional.empty(), Optional.empty());
    FileBytes content = FileViews.of(Bytes.of(0, 0).concat(ascii).concat(Bytes.of(0)));
    return new Member("PHANTOM.NOTE", none, Origin.PRODOS, 0, true, content);
  }
}
