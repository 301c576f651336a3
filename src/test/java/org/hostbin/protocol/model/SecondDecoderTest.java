package org.hostbin.protocol.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.SplittableRandom;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.model.independent.Eavesdropper;
import org.hostbin.protocol.model.independent.IndependentDecoder;
import org.hostbin.testing.Content;
import org.hostbin.testing.Needs;
import org.hostbin.testing.ScriptedPeer;
import org.junit.jupiter.api.Test;

/** A decoder that was written from the specification alone must read what hostbin writes. */
class SecondDecoderTest {
  private static final byte[] PRIMER = Primer.text().toArray();

  private static void assertDecodes(Bytes held, List<Bytes> segments) throws IOException {
    ContextModel ours = Primer.shared().newModel();
    ours.readUpTo(FileViews.of(held), held.size());
    IndependentDecoder second = new IndependentDecoder(PRIMER, held.toArray());
    for (Bytes raw : segments) {
      assertThat(second.decodeSegment(ours.encode(raw).toArray(), raw.size()))
          .isEqualTo(raw.toArray());
    }
  }

  @Test
  void realTextsAndPhotos() throws IOException {
    Bytes all = Bytes.EMPTY;
    for (String name :
        List.of(
            "gpx-car.gpx", "de-afug.md", "csv-marine.csv", "jpg-cat-prog.jpg", "jpg-winlink.jpg")) {
      all =
          all.concat(
              Bytes.copyOf(Files.readAllBytes(Needs.shared("samples/operators").resolve(name))));
    }
    assertDecodes(Bytes.EMPTY, all.split(32_768));
  }

  /** The changed bytes also give scans of other shapes, and frames and tables that are refused. */
  @Test
  void photosThatAreBrokenInManyWays() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Bytes all = Bytes.EMPTY;
    for (int round = 0; round < 90; round++) {
      byte[] photo =
          List.of(
                  Content.photo(24, round),
                  Content.photoWithRestarts(40, round),
                  Content.greyPhoto(33, round))
              .get(round % 3)
              .toArray();
      for (int change = 0; change < round % 4; change++) {
        photo[random.nextInt(photo.length)] = (byte) random.nextInt(random.nextBoolean() ? 5 : 256);
      }
      all = all.concat(Bytes.copyOf(photo));
    }
    assertDecodes(Bytes.EMPTY, all.split(10_000));
  }

  @Test
  void aStartInsideAPhotoAfterMoreTextThanTheHistoryHolds() throws IOException {
    Bytes text = Content.prose(600_000, 1);
    Bytes photo = Content.photoWithRestarts(1000, 1);
    int cut = photo.size() - 3000;
    assertDecodes(text.concat(photo.take(cut)), List.of(photo.drop(cut), text.drop(590_000)));
  }

  @Test
  void aWholeTransferAsItIsHeardOnTheAir() {
    Bytes file = Content.prose(20_000, 1);
    ScriptedPeer sender = new ScriptedPeer();
    sender.send(Content.file("file", file));
    sender.link.take();
    sender.host.type("a line of chat");
    sender.link.says("#OK#HB1.mr.AAAAAAAA\r");
    String heard = String.join("", sender.link.take());
    assertThat(heard).contains("SP\\-a line of chat\r");
    assertThat(Eavesdropper.fileIn(Content.text(heard).toArray(), PRIMER, new byte[0]))
        .isEqualTo(file.toArray());
  }
}
