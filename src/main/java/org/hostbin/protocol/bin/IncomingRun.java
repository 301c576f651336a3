package org.hostbin.protocol.bin;

import java.io.IOException;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.transfer.TransferContext;

/**
 * Decodes one run of a batch, which is one or more files joined into one stream, and stores each
 * file as soon as its hash is right.
 */
final class IncomingRun {
  final StreamDecoder stream;

  private final List<ListedDownload> files;

  /**
   * The files one after another, as far as they have come. Several are also held in memory, since
   * the decoder reads back what it has written, and a stored file is closed.
   */
  private final FileBytes joined;

  /** The fragments must hold just what the sender leaves out. */
  IncomingRun(List<ListedDownload> files, ModelSupply models) {
    this.files = files;
    long length = files.stream().mapToLong(one -> one.entry.length()).sum();
    joined = files.size() == 1 ? files.get(0).file() : new MemoryFile((int) length);
    stream = new StreamDecoder(joined, this::write, length, joined.size(), true, models);
  }

  private void write(long position, Bytes bytes) throws IOException {
    if (joined instanceof MemoryFile copy) {
      copy.write(position, bytes);
    }
    long start = 0;
    for (ListedDownload download : files) {
      long end = start + download.entry.length();
      Bytes part = bytes.take(Math.max(0, end - position)).drop(Math.max(0, start - position));
      if (!part.isEmpty()) {
        download.file().write(Math.max(0, position - start), part);
      }
      start = end;
    }
  }

  void decode(Bytes data) throws IOException, CorruptStreamException {
    Bytes surplus = stream.decode(data);
    if (!commitFullFiles()) {
      throw new CorruptStreamException("its hash is not the announced one");
    } else if (!surplus.isEmpty()) {
      throw new CorruptStreamException();
    }
  }

  /** False if one of them is wrong. */
  private boolean commitFullFiles() throws IOException {
    for (ListedDownload download : files) {
      if (download.isWanted() && download.isFull() && !download.commitIfRight()) {
        return false;
      }
    }
    return true;
  }

  void truncateToSound() throws IOException {
    truncate(stream.soundBytes());
  }

  /** The stream has broken off. Keeps all that is likely to be the sender's. */
  void breakOff(TransferContext context) throws IOException {
    truncate(stream.breakOff(context, false));
    commitFullFiles();
  }

  private void truncate(long size) throws IOException {
    long start = 0;
    for (ListedDownload download : files) {
      if (download.isWanted()) {
        download.file().truncate(Math.max(0, size - start));
      }
      start += download.entry.length();
    }
  }
}
