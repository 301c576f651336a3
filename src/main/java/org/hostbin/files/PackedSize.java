package org.hostbin.files;

import com.google.common.io.ByteStreams;
import com.google.common.io.CountingOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import org.hostbin.data.FileBytes;

/** Guesses from samples how far files compress. Another hostbin usually gets them smaller still. */
public final class PackedSize {
  private static final int SAMPLES = 8;
  private static final int SAMPLE_BYTES = 32 * 1024;

  private PackedSize() {}

  /** Deflates one sample from each eighth of all the bytes, however many files hold them. */
  public static long of(List<? extends FileBytes> files) throws IOException {
    long bytes = files.stream().mapToLong(FileBytes::size).sum();
    long stride = Math.max(SAMPLE_BYTES, bytes / SAMPLES);
    CountingOutputStream packed = new CountingOutputStream(ByteStreams.nullOutputStream());
    long sampled = 0;
    try (OutputStream deflater = new DeflaterOutputStream(packed)) {
      long start = 0;
      for (FileBytes file : files) {
        long end = start + file.size();
        for (long sample = start - start % stride; sample < end; sample += stride) {
          long from = Math.max(start, sample);
          int count = (int) Math.max(0, Math.min(end, sample + SAMPLE_BYTES) - from);
          deflater.write(file.read(from - start, count).toArray());
          sampled += count;
        }
        start = end;
      }
    }
    return Math.min(bytes, (long) ((double) bytes * packed.getCount() / Math.max(1, sampled)));
  }
}
