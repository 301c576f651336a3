package org.hostbin.container;

import java.io.IOException;
import java.io.OutputStream;

/**
 * Checks that an archive's squeezed members expand without error and within the size limits, before
 * any is written.
 */
public final class SqueezeCheck {
  /** Eight ProDOS volumes; a small archive must not be able to fill a disk. */
  private static final long MAX_ARCHIVE_BYTES = 256L * 1024 * 1024;

  private long total;

  /** The size of a member's content once it is expanded. */
  public long sizeOf(Member member) throws IOException, ContainerException {
    if (member.isPhantom() || !member.isSqueezed()) {
      return member.content().size();
    }
    long size;
    try {
      size =
          Squeeze.expand(
              member.content(), OutputStream.nullOutputStream(), BinaryTwo.MAX_FILE_BYTES);
    } catch (ContainerException fault) {
      throw new ContainerException("member " + member.path() + ": " + fault.getMessage());
    }
    total += size;
    if (total > MAX_ARCHIVE_BYTES) {
      throw new ContainerException("its members expand past the limit of 256 MB in all");
    }
    return size;
  }
}
