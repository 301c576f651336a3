package org.hostbin.protocol.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;

/** Reads the test vectors from the specification, so that the page cannot drift from the code. */
final class Vectors {
  static final Path PAGE = Path.of("docs/formats/context-model.md");

  /** One of {@code held}, {@code packed}, {@code raw} and {@code sha256}, with its bytes. */
  record Field(String name, Bytes value) {}

  private Vectors() {}

  static List<List<Field>> all() throws IOException {
    String page = Files.readString(PAGE);
    List<List<Field>> vectors = new ArrayList<>();
    for (String block : page.substring(page.indexOf("Test vectors")).split("\n\n")) {
      if (block.startsWith("    ")) {
        vectors.add(
            Pattern.compile("(?m)^    (\\w+) +((?:[0-9a-f]+(?:\n {12})?)+)")
                .matcher(block)
                .results()
                .map(found -> field(found.group(1), hex(found.group(2))))
                .toList());
      }
    }
    return vectors;
  }

  private static Field field(String name, Bytes value) {
    return name.equals("repeat")
        ? new Field("packed", Bytes.ofLatin1(value.latin1().repeat(512)))
        : new Field(name, value);
  }

  private static Bytes hex(String digits) {
    return Bytes.copyOf(HexFormat.of().parseHex(digits.replaceAll("\\s", "")));
  }
}
