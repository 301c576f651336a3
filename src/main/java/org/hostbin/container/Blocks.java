package org.hostbin.container;

import java.util.List;
import java.util.stream.Stream;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** The 128-byte blocks that MacBinary and Binary II, like XMODEM, are padded to. */
public final class Blocks {
  public static final int BYTES = 128;

  /** The most padding that XMODEM can add after a container. */
  private static final int MAX_PADDING = 1024;

  private Blocks() {}

  public static long roundUp(long size) {
    return (size + BYTES - 1) / BYTES * BYTES;
  }

  /** The zeros that fill the last block of a part. */
  public static Bytes paddingAfter(long size) {
    return Bytes.copyOf(new byte[(int) (roundUp(size) - size)]);
  }

  static FileBytes joinPadded(List<FileBytes> parts) {
    return FileViews.join(
        parts.stream()
            .flatMap(part -> Stream.of(part, FileViews.of(paddingAfter(part.size()))))
            .toList());
  }

  /** The part of {@code length} bytes at {@code start}. The padding of the last may be missing. */
  static FileBytes part(FileBytes whole, long start, long length, String what)
      throws ContainerException {
    if (length == 0) {
      return FileViews.empty();
    } else if (start + length > whole.size()) {
      throw new ContainerException(
          "it is cut off: %s should have %s bytes, and only %s are there"
              .formatted(what, length, Math.max(0, whole.size() - start)));
    }
    return FileViews.slice(whole, start, length);
  }

  /** How many bytes follow {@code end}; 0 if they are few enough to be padding. */
  static long excess(FileBytes whole, long end) {
    return whole.size() - end > MAX_PADDING ? whole.size() - end : 0;
  }

  static void warnOfExcess(FileBytes whole, long end, List<String> warnings) {
    if (excess(whole, end) > 0) {
      warnings.add(excess(whole, end) + " bytes after its end were ignored");
    }
  }
}
