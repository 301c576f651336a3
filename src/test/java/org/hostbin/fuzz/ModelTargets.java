package org.hostbin.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.CorruptStreamException;
import org.hostbin.protocol.compress.Streams;
import org.hostbin.protocol.model.ModelDecoder;
import org.hostbin.protocol.model.Primer;
import org.hostbin.testing.Content;

/**
 * The context model: any file must make the round trip, and any stream must decode or be refused.
 */
final class ModelTargets {
  private static final int ANNOUNCED_BYTES = 2000;

  private ModelTargets() {}

  static List<Target> all() {
    return List.of(
        new Target("model-file", ModelTargets::roundTrip, ModelTargets::files),
        new Target("model-stream", ModelTargets::decode, ModelTargets::streams));
  }

  private static void roundTrip(Bytes file) {
    Bytes packed = Primer.shared().newModel().encode(file);
    ModelDecoder decoder = new ModelDecoder(Primer.shared().newModel(), file.size(), packed.size());
    assertThat(decoder.decode(packed, true)).isEqualTo(file);
  }

  private static void decode(Bytes stream) throws IOException {
    try {
      assertThat(Streams.unpack(stream, ANNOUNCED_BYTES).size())
          .isLessThanOrEqualTo(ANNOUNCED_BYTES);
    } catch (CorruptStreamException refused) {
      // A receiver asks for a repair.
    }
  }

  private static List<Bytes> files() {
    return List.of(
        Content.photo(24, 1),
        Content.photoWithRestarts(40, 1),
        Content.text("<a b=\"c\">(1,2; 3)</a>\r\n<a/>\r4,5\n".repeat(4)));
  }

  private static List<Bytes> streams() throws IOException {
    return List.of(
        Streams.pack(Content.photo(40, 1), Streams.ALL),
        Streams.pack(Content.prose(ANNOUNCED_BYTES, 1), Streams.ALL));
  }
}
