package org.hostbin;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.hostbin.files.SourceFiles;
import org.hostbin.photo.PhotoException;
import org.hostbin.photo.PhotoShrinker;
import org.hostbin.transfer.OutgoingFile;

/**
 * Makes a photo small enough for the air. It needs the module {@code java.desktop}, but no display.
 *
 * <p>Any thread may use it. A call takes seconds and up to 100 MB of heap, so do not make it in a
 * listener.
 */
public final class Photos {
  private Photos() {}

  /**
   * A shrunk photo.
   *
   * @param file the JPEG, in memory, to send or to show. Its name ends in {@code .jpg}
   * @param width in pixels
   * @param height in pixels
   * @param summary what was done, for the operator; the wording may change
   */
  public record Result(OutgoingFile file, int width, int height, String summary) {}

  /**
   * Makes the best baseline JPEG of at most {@code maxBytes} from a JPEG or PNG, upright and
   * without its location or other metadata. The original is only read. With the same hostbin and
   * Java, the same arguments give the same bytes, so a broken transfer can be resumed.
   *
   * @return empty if the file is no picture
   * @throws IOException also if the picture is damaged, is in another format, has more than 120
   *     megapixels, or cannot be made that small; the message says which
   * @throws IllegalArgumentException if {@code maxBytes} is not positive
   */
  public static Optional<Result> shrink(Path photo, long maxBytes) throws IOException {
    checkArgument(maxBytes > 0, "maxBytes must be positive, not %s", maxBytes);
    try (SourceFiles sources = new SourceFiles()) {
      return PhotoShrinker.shrink(sources.open(photo), maxBytes)
          .map(
              shrunk ->
                  new Result(
                      shrunk.file(),
                      shrunk.size().width(),
                      shrunk.size().height(),
                      shrunk.inWords()));
    } catch (PhotoException fault) {
      throw new IOException("cannot shrink " + photo + ": " + fault.getMessage(), fault);
    }
  }
}
