package org.hostbin.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A checked-in list of what users may depend on, so that no change to that goes unseen. */
public final class Listing {
  private Listing() {}

  public static void assertIsCheckedIn(String name, List<String> lines) throws IOException {
    Path now = Files.write(Files.createDirectories(Path.of("target/api")).resolve(name), lines);
    assertThat(Path.of("api", name))
        .as("A line may be added, but never changed or removed. To accept: cp %s api", now)
        .hasSameTextualContentAs(now, UTF_8);
  }
}
