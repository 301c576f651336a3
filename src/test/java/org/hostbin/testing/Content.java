package org.hostbin.testing;

import java.io.EOFException;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.OutgoingFile;

/** File contents for tests. */
public final class Content {
  /** The date of the files in the recordings. */
  public static final Instant DATE = Instant.parse("1994-05-31T21:51:40Z");

  private Content() {}

  public static Bytes random(int size, long seed) {
    byte[] bytes = new byte[size];
    new SplittableRandom(seed).nextBytes(bytes);
    return Bytes.copyOf(bytes);
  }

  /** 00, 01, 02 and so on, wrapping. */
  public static Bytes counting(int size) {
    return Bytes.of(IntStream.range(0, size).toArray());
  }

  public static Bytes text(String latin1) {
    return Bytes.ofLatin1(latin1);
  }

  /** Random bytes mixed with everything that the protocol might mistake for its own. */
  public static Bytes awkward(int size, long seed) {
    List<String> traps =
        List.of(
            "SP\\-",
            "SP\\-hi\r",
            "\r#ABORT#\r",
            "#ABORT#\r",
            "\n#ABORT#\n",
            "\r#BIN#5\r",
            "#OK#\r",
            "\0\0\0",
            "*** reconnected to N0CALL\r");
    SplittableRandom random = new SplittableRandom(seed);
    int trapShare = random.nextInt(11);
    StringBuilder content = new StringBuilder();
    while (content.length() < size) {
      content.append(
          random.nextInt(10) < trapShare
              ? traps.get(random.nextInt(traps.size()))
              : random(random.nextInt(1, 40), random.nextLong()).latin1());
    }
    return text(content.toString()).take(size);
  }

  public static OutgoingFile file(String name, Bytes content) {
    return changingFile(name, () -> content);
  }

  public static OutgoingFile changingFile(String name, Supplier<Bytes> content) {
    long size = content.get().size();
    return new OutgoingFile() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Instant modified() {
        return DATE;
      }

      @Override
      public long size() {
        return size;
      }

      @Override
      public Bytes read(long position, int count) throws IOException {
        if (position + count > content.get().size()) {
          throw new EOFException("it has become shorter");
        }
        return content.get().slice((int) position, (int) position + count);
      }
    };
  }
}
