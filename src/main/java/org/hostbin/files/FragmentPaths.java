package org.hostbin.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;

/** The two files of one fragment: {@code ID.part} with the bytes, {@code ID.json} about them. */
record FragmentPaths(Path folder, String id) {
  static final String DATA_SUFFIX = ".part";
  static final String RECORD_SUFFIX = ".json";

  private static final int MAX_RECORD_BYTES = 4096;

  Path data() {
    return folder.resolve(id + DATA_SUFFIX);
  }

  Path record() {
    return folder.resolve(id + RECORD_SUFFIX);
  }

  /** Where a {@link PostProcessing} writes its result. */
  Path postProcessed() {
    return folder.resolve(id + ".clean");
  }

  /** Empty if there is none, or it is damaged or belongs to another fragment. */
  Optional<FragmentRecord> readRecord() throws IOException {
    try (InputStream in = Files.newInputStream(record())) {
      return FragmentRecord.fromJson(new String(in.readNBytes(MAX_RECORD_BYTES), UTF_8))
          .filter(record -> record.id().equals(id));
    } catch (NoSuchFileException none) {
      return Optional.empty();
    }
  }

  /**
   * Replaces the record in one step, so that a crash or power cut leaves the old one or the new.
   */
  void writeRecord(FragmentRecord record) throws IOException {
    Path draft = folder.resolve(id + ".new");
    try {
      Files.writeString(draft, record.toJson());
      DurableFiles.force(draft);
      Files.move(draft, record(), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /**
   * Whether the data file may also be a finished file, because a crash came between linking it to
   * its final name and deleting it here.
   */
  boolean mayHaveFinalName(long wholeLength) throws IOException {
    try {
      return (Integer) Files.getAttribute(data(), "unix:nlink") > 1;
    } catch (UnsupportedOperationException | IllegalArgumentException namesAreNotCounted) {
      return Files.size(data()) >= wholeLength;
    }
  }

  void delete() throws IOException {
    Files.deleteIfExists(record());
    Files.deleteIfExists(data());
  }
}
