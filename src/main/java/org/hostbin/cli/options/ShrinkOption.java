package org.hostbin.cli.options;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.files.FileInFolder;
import org.hostbin.photo.PhotoException;
import org.hostbin.photo.PhotoShrinker;
import org.hostbin.photo.ShrunkPhoto;
import org.hostbin.settings.SizeOrTime;
import org.hostbin.transfer.OutgoingFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --shrink}, and the report of what it did. */
public final class ShrinkOption {
  @Option(
      names = "--shrink",
      paramLabel = "SIZE|TIME",
      description =
          "Send each JPEG or PNG as the best JPEG that fits, such as 20k or 3min: upright,"
              + " and without its location. The original is not changed.")
  private @Nullable SizeOrTime limit;

  private final List<ShrunkPhoto> shrunk = new ArrayList<>();

  public boolean isGiven() {
    return limit != null;
  }

  /**
   * The files to send, in the same order. One picture that cannot be shrunk stops them all, before
   * any airtime is spent.
   */
  public List<OutgoingFile> apply(List<OutgoingFile> files, AirSpeed speed, Output output)
      throws IOException {
    if (limit == null) {
      return files;
    }
    long maxBytes = limit.bytes(speed::bytesIn);
    if (limit.isTime()) {
      output.warn("%s at %s bit/s carry %s bytes.".formatted(limit, speed.bitrate(), maxBytes));
    }
    List<OutgoingFile> toSend = new ArrayList<>();
    List<String> report = new ArrayList<>();
    for (OutgoingFile file : files) {
      Optional<ShrunkPhoto> photo = shrink(file, maxBytes);
      photo.ifPresent(shrunk::add);
      toSend.add(FileInFolder.like(file, photo.map(ShrunkPhoto::file).orElse(file)));
      report.add(
          photo.map(ShrunkPhoto::inWords).orElse(file.name() + " is no photo, and goes as it is."));
    }
    if (shrunk.isEmpty()) {
      throw CommandFailure.usage(
          "--shrink is for JPEG and PNG photos, and "
              + (files.size() == 1
                  ? files.get(0).name() + " is neither."
                  : "no file here is one."));
    }
    report.forEach(output::warn);
    return toSend;
  }

  private static Optional<ShrunkPhoto> shrink(OutgoingFile file, long maxBytes) throws IOException {
    try {
      return PhotoShrinker.shrink(file, maxBytes);
    } catch (PhotoException fault) {
      CommandFailure failure =
          new CommandFailure(
              fault.isDamaged() ? ExitStatus.FAILED : ExitStatus.USAGE,
              "cannot shrink " + file.name() + ": " + fault.getMessage() + ".");
      failure.initCause(fault);
      throw failure;
    }
  }

  /** Adds what was done to a command's result, if the flag was given. */
  public JsonLine describeIn(JsonLine result) {
    return isGiven()
        ? result.with("shrunk", Lists.transform(shrunk, ShrinkOption::describe))
        : result;
  }

  private static JsonLine describe(ShrunkPhoto photo) {
    JsonLine json =
        new JsonLine()
            .with("name", photo.file().name())
            .with("bytes", photo.file().size())
            .with("width", photo.size().width())
            .with("height", photo.size().height());
    photo.quality().ifPresent(quality -> json.with("quality", quality));
    return json.with("turned", photo.wasTurned())
        .with("original_name", photo.originalName())
        .with("original_bytes", photo.originalBytes())
        .with("original_width", photo.originalSize().width())
        .with("original_height", photo.originalSize().height());
  }
}
