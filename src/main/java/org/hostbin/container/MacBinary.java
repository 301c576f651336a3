package org.hostbin.container;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * A Macintosh file as one stream: header, secondary header, data fork, resource fork and comment,
 * each filled up to 128 bytes. Padding is never looked at; in real files it holds leftover memory.
 */
public final class MacBinary {
  private static final long MAX_FORK_BYTES = Integer.MAX_VALUE;

  private MacBinary() {}

  /** Empty if the input is not MacBinary. */
  public static Optional<Container.Mac> read(FileBytes input)
      throws IOException, ContainerException {
    if (input.size() < Blocks.BYTES) {
      return Optional.empty();
    }
    MacHeader header = new MacHeader(input.read(0, Blocks.BYTES));
    if (!header.isPlausible()) {
      return Optional.empty();
    } else if (header.hasGoodCrc() && header.versionNeeded() > MacHeader.VERSION_III) {
      throw new ContainerException(
          "it needs a reader for MacBinary version " + header.versionNeeded() + ", newer than III");
    } else if (header.hasGoodCrc()) {
      return Optional.of(readParts(input, header, header.hasSignature() ? 3 : 2, ""));
    } else if (header.claimsCrc() && header.hasZeroCrc() && accountsFor(input, header)) {
      return Optional.of(
          readParts(
              input,
              header,
              header.hasSignature() ? 3 : 2,
              "its MacBinary header has zero in place of a CRC"));
    } else if (header.claimsCrc()) {
      throw new ContainerException("its MacBinary header is damaged: the CRC is wrong");
    }
    return readVersionOne(input, header);
  }

  /**
   * Version I has no CRC, so any file could start like one. Each oddity is therefore accepted only
   * with further evidence.
   */
  private static Optional<Container.Mac> readVersionOne(FileBytes input, MacHeader header)
      throws IOException, ContainerException {
    if (header.looksLikeVersionOne()) {
      return Blocks.excess(input, end(header)) == 0 || header.describesTypedFile()
          ? Optional.of(readParts(input, header, 1, ""))
          : Optional.empty();
    }
    // The comment length was itself unused at first, so it may be part of the rubbish.
    for (MacHeader cleaned :
        List.of(header.withoutUnusedEnd(true), header.withoutUnusedEnd(false))) {
      if (cleaned.looksLikeVersionOne() && accountsFor(input, cleaned)) {
        return Optional.of(
            readParts(
                input,
                cleaned,
                1,
                "the unused end of its MacBinary header is not zero, and was ignored"));
      }
    }
    return Optional.empty();
  }

  /** Whether the header has a fork, and its lengths end in the input's last block. */
  private static boolean accountsFor(FileBytes input, MacHeader header) {
    return header.dataLength() + header.resourceLength() > 0
        && end(header) == Blocks.roundUp(input.size());
  }

  private static long end(MacHeader header) {
    return commentStart(header) + Blocks.roundUp(header.commentLength());
  }

  private static long dataStart(MacHeader header) {
    return Blocks.BYTES + Blocks.roundUp(header.secondaryLength());
  }

  private static long resourceStart(MacHeader header) {
    return dataStart(header) + Blocks.roundUp(header.dataLength());
  }

  private static long commentStart(MacHeader header) {
    return resourceStart(header) + Blocks.roundUp(header.resourceLength());
  }

  /** {@code defect} is a warning about the header, or empty. */
  private static Container.Mac readParts(
      FileBytes input, MacHeader header, int version, String defect)
      throws IOException, ContainerException {
    FileBytes secondary =
        Blocks.part(input, Blocks.BYTES, header.secondaryLength(), "the secondary header");
    FileBytes data = Blocks.part(input, dataStart(header), header.dataLength(), "the data fork");
    FileBytes resource =
        Blocks.part(input, resourceStart(header), header.resourceLength(), "the resource fork");
    List<String> warnings = new ArrayList<>(defect.isEmpty() ? List.of() : List.of(defect));
    long commentBytesPresent = Math.max(0, input.size() - commentStart(header));
    if (commentBytesPresent < header.commentLength()) {
      warnings.add("its Get Info comment is cut short; the forks are whole");
    }
    FileBytes comment =
        Blocks.part(
            input, commentStart(header), Math.min(commentBytesPresent, header.commentLength()), "");
    Blocks.warnOfExcess(input, end(header), warnings);
    return new Container.Mac(
        version,
        header.toMacFile(comment.readAll(), secondary.readAll(), data, resource),
        warnings);
  }

  /** {@code warnings} is told of whatever this version has no place for. */
  public static FileBytes write(MacFile file, int version, Consumer<String> warnings)
      throws ContainerException {
    long limit = version == 1 ? MacHeader.MAX_FORK_IN_VERSION_I : MAX_FORK_BYTES;
    if (Math.max(file.dataFork().size(), file.resourceFork().size()) > limit) {
      throw new ContainerException(
          "a fork has at most %s bytes in MacBinary %s".formatted(limit, "I".repeat(version)));
    }
    Bytes info = file.finderInfo();
    if (version == 1 && (info.at(9) != 0 || !file.secondaryHeader().isEmpty())) {
      warnings.accept("MacBinary I has no place for the low Finder flags or a secondary header");
    }
    if (version == 1 && !file.comment().isEmpty()) {
      warnings.accept("some readers, such as unar, do not recognise MacBinary I with a comment");
    } else if (version == 2 && info.bigEndian(24, 2) != 0) {
      warnings.accept("the script code and extended Finder flags are kept only by macbinary3");
    } else if (version == 3 && file.name().size() > MacRoman.MAX_NAME_BYTES) {
      warnings.accept("MacBinary III shortens the name to 31 characters");
    }
    return Blocks.joinPadded(
        List.of(
            FileViews.of(MacHeader.of(file, version).bytes()),
            FileViews.of(version == 1 ? Bytes.EMPTY : file.secondaryHeader()),
            file.dataFork(),
            file.resourceFork(),
            FileViews.of(file.comment())));
  }
}
