package org.hostbin.protocol.bin;

import java.io.IOException;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.ModelSupply;

/** Decodes the checked stream that holds one {@link FileList}. */
final class ListDecoder {
  final ListLine line;

  private final MemoryFile content;
  private final StreamDecoder stream;

  ListDecoder(ListLine line) {
    this.line = line;
    content = new MemoryFile(line.length());
    stream = new StreamDecoder(content, content::write, line.length(), 0, true, ModelSupply.NONE);
  }

  void decode(Bytes data) throws IOException, CorruptStreamException {
    if (!stream.decode(data).isEmpty()) {
      throw new CorruptStreamException();
    }
  }

  /** The stream has ended. */
  FileList finish() throws CorruptStreamException {
    Bytes bytes = content.read(0, (int) content.size());
    if (!ListLine.of(bytes).equals(line)) {
      throw new CorruptStreamException();
    }
    return FileList.decode(bytes).orElseThrow(CorruptStreamException::new);
  }
}
