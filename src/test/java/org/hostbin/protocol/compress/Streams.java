package org.hostbin.protocol.compress;

import java.io.IOException;
import java.util.EnumSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.hostbin.base.FileViews;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;

/** Whole files as the segments that a sender on packet radio makes of them, and back. */
public final class Streams {
  public static final Set<CompressionMethod> ALL = EnumSet.allOf(CompressionMethod.class);
  public static final Set<CompressionMethod> WITHOUT_MODEL =
      Set.of(CompressionMethod.DEFLATE, CompressionMethod.LZMA);

  private Streams() {}

  public static Bytes pack(Bytes file, Set<CompressionMethod> methods) throws IOException {
    Compressor compressor =
        new Compressor(FileViews.of(file), methods, true, ModelSupply.UNLIMITED);
    Bytes stream = Bytes.EMPTY;
    for (long position = 0; position < file.size(); ) {
      Compressor.Segment segment = compressor.segmentAt(position);
      stream = stream.concat(segment.encoded());
      position += segment.raw().size();
    }
    return stream;
  }

  /** As much of a file of that length as the stream holds. It is fed in frames, as from a link. */
  public static Bytes unpack(Bytes stream, int length) throws IOException, CorruptStreamException {
    IncomingFile file =
        new TestHost(new VirtualScheduler())
            .open("N0CALL", new Offer("file", length, OptionalInt.empty(), Optional.empty()));
    Decompressor decompressor = new Decompressor(file, file::write, length, ModelSupply.UNLIMITED);
    try {
      for (Bytes frame : stream.split(256)) {
        decompressor.add(frame);
      }
      decompressor.drain();
      return file.readAll();
    } finally {
      file.discard();
    }
  }
}
