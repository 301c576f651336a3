package org.hostbin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;
import org.hostbin.protocol.compress.CompressionMethod;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.Decompressor;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.protocol.compress.Streams;
import org.hostbin.protocol.model.ContextModel;
import org.hostbin.protocol.model.ModelDecoder;
import org.hostbin.protocol.model.SmallModels;
import org.hostbin.testing.Content;

/** Compression: any file must make the round trip, and any stream must decode or be refused. */
final class ModelTargets {
  /**
   * Coding is slow, so a model codes only a file's last bytes. It skims those before them, which
   * takes them through the same readers of JPEG, lines, words and markup.
   */
  private static final int MODEL_BYTES = 32;

  /** The method, as a segment header gives it. */
  private static final int MODEL_NUMBER = 3;

  private static final int DICTIONARY_BYTES = 2000;

  private static final Bytes TEXT =
      Content.text("<a b=\"c\">(1,2; 3)</a>\r\n<a/>\r4,5\n".repeat(4));

  private static final Supplier<List<Bytes>> FILES =
      Suppliers.memoize(
          () ->
              List.of(
                  TEXT,
                  TEXT.take(MODEL_BYTES),
                  Content.photo(8, 1),
                  Content.photoWithRestarts(24, 1)));

  private static final ModelSupply SMALL_MODELS =
      new ModelSupply() {
        @Override
        public Optional<ContextModel> startAt(FileBytes file, long position) throws IOException {
          return Optional.of(SmallModels.after(file.read(0, (int) position)));
        }
      };

  private ModelTargets() {}

  static List<Target> all() {
    return List.of(
        new Target("model-file", ModelTargets::roundTrip, FILES::get).upTo(1024),
        new Target("model-stream", ModelTargets::modelStream, ModelTargets::modelSeeds).upTo(128),
        new Target(
            "packed-stream",
            stream -> decode(Bytes.EMPTY, stream, DICTIONARY_BYTES, ModelSupply.NONE),
            ModelTargets::dictionarySeeds));
  }

  private static Bytes startOf(Bytes file) {
    return file.take(Math.max(0, file.size() - MODEL_BYTES));
  }

  private static void roundTrip(Bytes file) {
    Bytes start = startOf(file);
    Bytes end = file.drop(start.size());
    Bytes packed = SmallModels.after(start).encode(end);
    ModelDecoder decoder = new ModelDecoder(SmallModels.after(start), end.size(), packed.size());
    assertThat(decoder.decode(packed, true)).isEqualTo(end);
  }

  /** The first byte chooses the file whose end the stream is to supply. */
  private static void modelStream(Bytes input) throws IOException {
    Bytes file = FILES.get().get(input.isEmpty() ? 0 : input.at(0) % FILES.get().size());
    decode(startOf(file), input.drop(1), file.size(), SMALL_MODELS);
  }

  private static void decode(Bytes held, Bytes stream, int length, ModelSupply models)
      throws IOException {
    GrowingFile file = new GrowingFile(held);
    Decompressor decompressor = new Decompressor(file, file::append, length, models);
    try {
      for (Bytes frame : stream.split(Math.max(1, stream.size() / 3))) {
        decompressor.add(frame);
      }
      decompressor.drain();
    } catch (CorruptStreamException refused) {
      // A receiver asks for a repair.
    }
    assertThat(file.size()).isLessThanOrEqualTo(length);
  }

  /** A model without a primer may not shrink the bytes, so they are cut to what a header allows. */
  private static List<Bytes> modelSeeds() throws IOException {
    List<Bytes> seeds = new ArrayList<>();
    for (int choice = 0; choice < FILES.get().size(); choice++) {
      Bytes start = startOf(FILES.get().get(choice));
      Bytes end = FILES.get().get(choice).drop(start.size());
      Bytes packed = SmallModels.after(start).encode(end).take(MODEL_BYTES);
      Bytes header = Bytes.of(MODEL_NUMBER, 0, 0, 0, MODEL_BYTES, 0, 0, packed.size());
      seeds.add(Bytes.of(choice).concat(header).concat(packed));
    }
    return seeds;
  }

  private static List<Bytes> dictionarySeeds() throws IOException {
    Bytes half = Content.prose(DICTIONARY_BYTES / 2, 1);
    Bytes stored = Streams.pack(half.take(40), Set.of());
    Bytes deflate = Streams.pack(half, Set.of(CompressionMethod.DEFLATE));
    Bytes lzma = Streams.pack(half, Set.of(CompressionMethod.LZMA));
    return List.of(stored.concat(lzma), deflate.concat(deflate), lzma.concat(deflate));
  }

  private static final class GrowingFile implements FileBytes {
    private Bytes content;

    GrowingFile(Bytes content) {
      this.content = content;
    }

    void append(long position, Bytes bytes) {
      assertThat(position).isEqualTo(size());
      content = content.concat(bytes);
    }

    @Override
    public long size() {
      return content.size();
    }

    @Override
    public Bytes read(long position, int count) {
      return content.slice((int) position, (int) position + count);
    }
  }
}
