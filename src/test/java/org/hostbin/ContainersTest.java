package org.hostbin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContainersTest {
  @TempDir Path dir;
  private Path file;

  @BeforeEach
  void prepare() throws IOException {
    file = Files.writeString(dir.resolve("read me"), "content");
  }

  @Test
  void macBinaryComesBackAndReplacesNothing() throws IOException {
    Path packed = dir.resolve("packed");
    assertThat(Containers.packMacBinary(file, packed).paths()).containsExactly(packed);

    assertThat(Containers.unpack(packed, dir).orElseThrow().paths())
        .containsExactly(dir.resolve("read me-1"), dir.resolve("._read me-1"));
    assertThat(dir.resolve("read me-1")).hasContent("content");
    assertThatThrownBy(() -> Containers.packMacBinary(file, packed))
        .isInstanceOf(FileAlreadyExistsException.class);
  }

  @Test
  void binaryTwoTellsOfAChangedName() throws IOException {
    assertThat(Containers.packBinaryTwo(List.of(file), dir.resolve("packed")).warnings())
        .singleElement()
        .asString()
        .contains("stored as READ.ME");
  }

  @Test
  void anotherFileIsNoContainerAndADamagedOneIsNamed() throws IOException {
    Path packed = dir.resolve("packed");
    Containers.packBinaryTwo(List.of(file), packed);
    Files.write(packed, Arrays.copyOf(Files.readAllBytes(packed), 130));

    assertThat(Containers.unpack(file, dir.resolve("out"))).isEmpty();
    assertThatThrownBy(() -> Containers.unpack(packed, dir.resolve("out")))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("it is cut off");
    assertThat(dir.resolve("out")).doesNotExist();
  }
}
