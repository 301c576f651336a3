package org.hostbin.cli.transfer;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.hostbin.cli.options.AirSpeed;
import org.hostbin.files.PackedSize;
import org.hostbin.photo.PhotoFiles;
import org.hostbin.transfer.OutgoingFile;

/**
 * Tells the operator before the call that a transfer will be long. It reads only samples of the
 * files, so that it does not delay the call.
 *
 * @param mayCompress whether another hostbin would get the files compressed
 * @param mayShrink whether {@code --shrink} could be added to the command
 */
record LongTransferNotice(AirSpeed speed, boolean mayCompress, boolean mayShrink) {
  private static final Duration LONG = Duration.ofMinutes(10);

  /** A smaller saving is lost in the error of the whole figure. */
  private static final double WORTH_MENTIONING = 0.85;

  /** Empty if the files take ten minutes or less together, whoever the peer turns out to be. */
  Optional<String> about(List<OutgoingFile> files) throws IOException {
    long bytes = files.stream().mapToLong(OutgoingFile::size).sum();
    if (speed.timeFor(bytes).compareTo(LONG) <= 0) {
      return Optional.empty();
    }
    StringBuilder text =
        new StringBuilder(
            "%s bytes will take about %s at %s bit/s"
                .formatted(bytes, inWords(speed.timeFor(bytes)), speed.bitrate()));
    long packed = mayCompress ? PackedSize.of(files) : bytes;
    if (packed < bytes * WORTH_MENTIONING) {
      text.append(", or %s or less to another hostbin".formatted(inWords(speed.timeFor(packed))));
    }
    text.append('.');
    if (mayShrink && hasPhoto(files)) {
      text.append(" --shrink 3min or --shrink 20k sends a smaller copy of a photo.");
    }
    return Optional.of(text.toString());
  }

  private static boolean hasPhoto(List<OutgoingFile> files) throws IOException {
    for (OutgoingFile file : files) {
      if (PhotoFiles.isPhoto(file)) {
        return true;
      }
    }
    return false;
  }

  private static String inWords(Duration time) {
    long minutes = Math.max(1, time.plusSeconds(30).toMinutes());
    if (minutes >= 600) {
      return (minutes + 30) / 60 + " h";
    }
    return minutes < 60 ? minutes + " min" : "%s h %s min".formatted(minutes / 60, minutes % 60);
  }
}
