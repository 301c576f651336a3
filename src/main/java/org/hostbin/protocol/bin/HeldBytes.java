package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.support.EarlierVersions;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.IncomingFile;

/**
 * What a receiver has that may be the start of the file on offer: a finished copy, its fragment,
 * and earlier versions. The tag lists these, and the sender's opening line picks one.
 */
final class HeldBytes {
  static final String WAS_HERE = "it was here already";
  static final String START_WAS_HERE = "its start was here already, in an earlier version";

  /** The fragment is also listed less this many bytes, in case its end was damaged. */
  private static final int FALLBACK_BYTES = 8192;

  /** And less this many, if there is room: a reset or a node mostly spoils only a few frames. */
  private static final int SHORT_FALLBACK_BYTES = 1024;

  /** An earlier version is also listed less this many, for formats that end in closing lines. */
  private static final int CLOSING_BYTES = 256;

  /** A shorter one saves little, and its content could be guessed from its hash. */
  private static final int MIN_VERSION_BYTES = 1024;

  private static final int COPY_PIECE_BYTES = 64 * 1024;

  private record VersionStart(EarlierVersions.Version version, PrefixHash hash) {}

  final Optional<FinishedCopy> copy;

  private final IncomingFile file;
  private final List<ExtensionTag.Held> own = new ArrayList<>();
  private final List<VersionStart> versions = new ArrayList<>();

  private HeldBytes(
      IncomingFile file, long fileBytes, long fragmentBytes, Optional<FinishedCopy> copy)
      throws IOException {
    this.copy = copy;
    this.file = file;
    copy.ifPresent(whole -> own.add(new PrefixHash(fileBytes, whole.sha256()).asHeld()));
    long shortFallback = copy.isEmpty() ? fragmentBytes - SHORT_FALLBACK_BYTES : 0;
    for (long length : new long[] {fragmentBytes, shortFallback, fragmentBytes - FALLBACK_BYTES}) {
      if (length > 0) {
        own.add(PrefixHash.of(file, length).asHeld());
      }
    }
    if (copy.isEmpty()) {
      EarlierVersions.of(file).stream()
          .limit(ExtensionTag.MAX_HELD)
          .forEach(version -> add(version, fragmentBytes));
    }
  }

  static HeldBytes of(AcceptedOffer accepted, long fragmentBytes) throws IOException {
    IncomingFile file = accepted.file();
    return new HeldBytes(file, accepted.length(), fragmentBytes, file.finishedCopy());
  }

  /** For a file whose hash is known, and is not that of a finished copy. */
  static HeldBytes withoutCopy(IncomingFile file, long length) throws IOException {
    return new HeldBytes(file, length, file.size(), Optional.empty());
  }

  private void add(EarlierVersions.Version version, long fragmentBytes) {
    try {
      long size = version.read(FileBytes::size);
      for (long length : new long[] {size, size - CLOSING_BYTES}) {
        if (length >= MIN_VERSION_BYTES
            && length > fragmentBytes
            && own.size() + versions.size() < ExtensionTag.MAX_HELD) {
          versions.add(new VersionStart(version, version.read(old -> PrefixHash.of(old, length))));
        }
      }
    } catch (IOException unreadable) {
      // It is not listed, so the sender sends the whole file.
    }
  }

  /** Longest first. */
  List<ExtensionTag.Held> list() {
    return Stream.concat(own.stream(), versions.stream().map(one -> one.hash().asEarlierVersion()))
        .sorted(Comparator.comparingLong(ExtensionTag.Held::length).reversed())
        .toList();
  }

  boolean hasEarlierVersions() {
    return !versions.isEmpty();
  }

  boolean allows(OpeningLine opening, ExtensionTag tag) {
    return opening.offset() == 0
        || own.stream().anyMatch(held -> held.length() == opening.offset())
        || continuesEarlierVersion(opening, tag);
  }

  boolean continuesEarlierVersion(OpeningLine opening, ExtensionTag tag) {
    return versionFor(opening, tag).isPresent();
  }

  private Optional<VersionStart> versionFor(OpeningLine opening, ExtensionTag tag) {
    return versions.stream()
        .filter(one -> one.hash().length() == opening.offset())
        .filter(one -> one.hash().proof(tag).equals(opening.proof()))
        .findFirst();
  }

  /** Makes the fragment hold just the bytes that the sender leaves out. */
  void prepareFragment(OpeningLine opening, ExtensionTag tag) throws IOException {
    Optional<VersionStart> start = versionFor(opening, tag);
    file.truncate(start.isPresent() ? 0 : opening.offset());
    if (start.isEmpty()) {
      return;
    }
    PrefixHash proven = start.get().hash();
    Bytes copied = start.get().version().read(old -> copy(old, proven.length()));
    if (!copied.equals(proven.sha256())) {
      // The sender has proved nothing about these bytes.
      file.truncate(0);
      throw new IOException("its earlier version has changed meanwhile");
    }
  }

  /** Returns the SHA-256 of what was copied. */
  private Bytes copy(FileBytes old, long length) throws IOException {
    for (long at = 0; at < length; at += COPY_PIECE_BYTES) {
      file.write(at, old.read(at, (int) Math.min(COPY_PIECE_BYTES, length - at)));
    }
    return file.sha256(length);
  }
}
