package org.hostbin.protocol.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContextModelTest {
  private static final Bytes BULLETIN =
      Content.text("A cold front will bring showers tonight.\nWinds 10 to 15 mph.\n\n".repeat(3));

  private static ContextModel model() {
    return Primer.shared().newModel();
  }

  @Test
  void thePrimerIsThePublishedOneAndWithinItsLimit() throws IOException {
    Bytes primer = Primer.text();
    assertThat(primer.size()).isLessThanOrEqualTo(64_000);
    assertThat(Files.readString(Vectors.PAGE))
        .contains(Hashing.sha256().hashBytes(primer.toArray()).toString());
  }

  @Test
  void theTestVectorsHoldInBothDirections() throws IOException {
    assertThat(Vectors.all()).hasSize(5);
    for (List<Vectors.Field> vector : Vectors.all()) {
      ContextModel encoder = model();
      ContextModel decoder = model();
      Bytes packed = Bytes.EMPTY;
      for (Vectors.Field field : vector) {
        Bytes value = field.value();
        switch (field.name()) {
          case "held" -> {
            encoder.readUpTo(FileViews.of(value), value.size());
            decoder.readUpTo(FileViews.of(value), value.size());
          }
          case "packed" -> packed = value;
          case "raw" -> {
            assertThat(encoder.encode(value)).isEqualTo(packed);
            assertThat(decode(decoder, packed, value.size())).isEqualTo(value);
          }
          default ->
              assertThat(FileViews.of(decode(decoder, packed, 32_768)).sha256(32_768))
                  .isEqualTo(value);
        }
      }
    }
  }

  private static Bytes decode(ContextModel model, Bytes packed, int rawBytes) {
    return new ModelDecoder(model, rawBytes, packed.size()).decode(packed, true);
  }

  @Test
  void usingAModelLeavesThePrimerAsItWas() {
    Bytes first = model().encode(BULLETIN);
    assertThat(model().encode(BULLETIN)).isEqualTo(first);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\r\n", "\r"})
  void otherLineEndsCostNextToNothing(String lineEnd) {
    Bytes other = Content.text(BULLETIN.latin1().replace("\n", lineEnd));
    assertThat(model().encode(other).size())
        .isLessThanOrEqualTo(model().encode(BULLETIN).size() + 3);
  }

  @Test
  void aStreamThatIsCutAnywhereGivesARightStartOfTheFile() {
    Bytes raw = Content.prose(300, 1);
    Bytes packed = model().encode(raw);
    int longest = 0;
    for (int cut = 0; cut < packed.size(); cut += 7) {
      ModelDecoder decoder = new ModelDecoder(model(), raw.size(), packed.size());
      Bytes start =
          decoder.decode(packed.take(cut), false).concat(decoder.decode(Bytes.EMPTY, true));
      assertThat(start).isEqualTo(raw.take(start.size()));
      longest = start.size();
    }
    assertThat(longest).isGreaterThan(raw.size() - 30);
  }

  @Test
  void restartMarkersAndAWrapperDoNotHideAPhoto() {
    Bytes photo = Content.photoWithRestarts(160, 1);
    assertThat(photo.latin1()).contains("\u00ff\u00d7");
    int plain = model().encode(Content.photo(160, 1)).size();
    assertThat(model().encode(Content.random(128, 1).concat(photo)).size()).isLessThan(plain + 300);
  }

  @Test
  void aPhotoThatIsResumedFarInPacksNearlyAsWellAsUnbroken() throws IOException {
    Bytes photo = Content.photo(1000, 1);
    Bytes end = photo.drop(photo.size() - 4000);
    assertThat(photo.size()).as("more than the model learns from").isGreaterThan(140_000);
    ContextModel resumed = model();
    resumed.readUpTo(FileViews.of(photo), photo.size() - end.size());
    assertThat(resumed.encode(end).size()).isLessThan(end.size() * 9 / 10);
  }
}
