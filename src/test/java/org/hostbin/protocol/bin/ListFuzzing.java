package org.hostbin.protocol.bin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;

/** Gives the fuzzer the list decoder by itself, since a list's hash shields it in a transfer. */
public final class ListFuzzing {
  private ListFuzzing() {}

  public static void check(Bytes input) {
    FileList.decode(input)
        .ifPresent(
            list -> {
              assertThat(list.entries()).hasSizeLessThanOrEqualTo(FileList.MAX_FILES);
              list.entries().forEach(FileList.Entry::asOffer);
              if (input.size() < 30_000) {
                assertThat(FileList.decode(list.encode())).contains(list);
              }
            });
  }

  public static List<Bytes> seeds() throws IOException {
    FileList.Entry entry = FileList.Entry.of(Content.fileAt("d/a b", Content.text("123")));
    return List.of(new FileList(List.of(entry, entry), true).encode());
  }
}
