package org.hostbin.container;

import java.io.IOException;
import java.io.OutputStream;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/**
 * Expands the Huffman and run-length coding of {@code .QQ} files: 76 FF, the sum of the expanded
 * bytes, a name ending in zero, a node count, two links for each node, and the code, lowest bit
 * first. A negative link is a symbol; symbol 256 ends the data, and 0x90 introduces a run.
 */
public final class Squeeze {
  private static final Bytes MAGIC = Bytes.of(0x76, 0xff);
  private static final int MAX_NODES = 256;
  private static final int END = 256;
  private static final int RUN = 0x90;
  private static final int BUFFER_BYTES = 16 * 1024;

  private final FileBytes input;
  private final OutputStream output;
  private final long limit;
  private Bytes buffer = Bytes.EMPTY;
  private int used;
  private long position;

  /** The unread bits of the current byte, above which a 1 marks their end. */
  private int bits = 1;

  private long written;
  private int sum;

  private Squeeze(FileBytes input, OutputStream output, long limit) {
    this.input = input;
    this.output = output;
    this.limit = limit;
  }

  static boolean isSqueezed(FileBytes content) throws IOException {
    return content.size() >= MAGIC.size() && content.read(0, MAGIC.size()).equals(MAGIC);
  }

  /** Returns the expanded size. Never writes more than {@code limit} bytes. */
  public static long expand(FileBytes input, OutputStream output, long limit)
      throws IOException, ContainerException {
    return new Squeeze(input, output, limit).expand();
  }

  private long expand() throws IOException, ContainerException {
    nextWord();
    int expectedSum = nextWord();
    int nameByte;
    do {
      nameByte = nextByte();
    } while (nameByte != 0);
    int[] links = readTree();
    int previous = -1;
    for (int symbol = nextSymbol(links); symbol != END; symbol = nextSymbol(links)) {
      int count = symbol == RUN ? nextSymbol(links) : 0;
      if (count == 0) {
        previous = symbol;
        emit(previous, 1);
      } else if (count == END || previous < 0) {
        throw damaged("a run is incomplete");
      } else {
        emit(previous, count - 1);
      }
    }
    if (sum != expectedSum) {
      throw damaged("the sum is " + sum + ", not " + expectedSum);
    }
    return written;
  }

  private int[] readTree() throws IOException, ContainerException {
    int nodes = nextWord();
    if (nodes > MAX_NODES) {
      throw damaged("the tree has " + nodes + " nodes");
    }
    int[] links = new int[2 * nodes];
    for (int i = 0; i < links.length; i++) {
      links[i] = (short) nextWord();
      if (links[i] >= nodes || -(links[i] + 1) > END) {
        throw damaged("the tree has a link to nowhere");
      }
    }
    return links;
  }

  private int nextSymbol(int[] links) throws IOException, ContainerException {
    if (links.length == 0) {
      return END;
    }
    int node = 0;
    while (node >= 0) {
      bits = bits == 1 ? nextByte() | 0x100 : bits;
      node = links[2 * node + (bits & 1)];
      bits >>= 1;
    }
    return -(node + 1);
  }

  private void emit(int value, int times) throws IOException, ContainerException {
    written += times;
    if (written > limit) {
      throw new ContainerException("it expands past the limit of " + limit + " bytes");
    }
    sum = (sum + value * times) & 0xffff;
    for (int i = 0; i < times; i++) {
      output.write(value);
    }
  }

  private int nextWord() throws IOException, ContainerException {
    return nextByte() | nextByte() << 8;
  }

  private int nextByte() throws IOException, ContainerException {
    if (used == buffer.size()) {
      if (position == input.size()) {
        throw damaged("it ends too early");
      }
      buffer = input.read(position, (int) Math.min(BUFFER_BYTES, input.size() - position));
      position += buffer.size();
      used = 0;
    }
    return buffer.at(used++);
  }

  private static ContainerException damaged(String how) {
    return new ContainerException("its squeezed data is damaged: " + how);
  }
}
