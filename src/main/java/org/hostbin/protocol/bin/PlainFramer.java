package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** Cuts a file into frames of which none could be taken for chat or an abort. */
final class PlainFramer implements Framer {
  private static final List<Bytes> MARKERS =
      Stream.concat(Stream.of(BinSyntax.CHAT_PREFIX), BinSyntax.ABORTS.stream()).toList();

  private final FileBytes file;
  private final Consumer<Bytes> onFramed;
  private long position;

  /** {@code onFramed} is given each piece of the file as it goes into a frame. */
  PlainFramer(FileBytes file, long position, Consumer<Bytes> onFramed) {
    this.file = file;
    this.position = position;
    this.onFramed = onFramed;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public boolean isAtEnd() {
    return position == file.size();
  }

  @Override
  public List<Bytes> chat(Bytes line, int maxBytes) {
    int room = maxBytes - ChatEscapes.LITERAL.size();
    return room <= 0 ? List.of() : line.split(room).stream().map(ChatEscapes::line).toList();
  }

  @Override
  public List<Bytes> abort(boolean anySent) {
    return List.of(BinSyntax.ABORT, BinSyntax.BARE_ABORT);
  }

  @Override
  public Bytes next(int maxBytes) throws IOException {
    long wanted = (long) maxBytes + BinSyntax.ABORT.size();
    Bytes ahead = file.read(position, (int) Math.min(wanted, file.size() - position));
    // Where the data itself starts with a marker, only a frame too short to hold it is safe.
    int longest =
        markerAt(ahead, 0) ? Math.min(maxBytes, BinSyntax.CHAT_PREFIX.size() - 1) : maxBytes;
    int size = Math.min(longest, ahead.size());
    while (size > 1 && markerAt(ahead, size)) {
      size--;
    }
    Bytes frame = ahead.take(size);
    position += size;
    onFramed.accept(frame);
    return frame;
  }

  private static boolean markerAt(Bytes bytes, int offset) {
    return MARKERS.stream().anyMatch(marker -> bytes.hasAt(offset, marker));
  }

  /**
   * Whether the file contains {@code CR #ABORT# CR}, which some receivers obey even inside a frame.
   */
  static boolean containsAbort(FileBytes file) throws IOException {
    String abort = BinSyntax.ABORT.latin1();
    StringBuilder window = new StringBuilder();
    boolean[] found = {false};
    file.scan(
        0,
        file.size(),
        piece -> {
          found[0] |= window.append(piece.latin1()).indexOf(abort) >= 0;
          window.delete(0, Math.max(0, window.length() - abort.length()));
        });
    return found[0];
  }
}
