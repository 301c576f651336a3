package org.hostbin.container;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.hostbin.data.FileBytes;

/** A container that has been read. Its parts are views of the input, which must stay open. */
public sealed interface Container {
  /** What is odd about it, or will not survive unpacking. */
  List<String> warnings();

  /** One Macintosh file; {@code version} is 1, 2 or 3. */
  record Mac(int version, MacFile file, List<String> warnings) implements Container {}

  /** Apple II files, in the order they were stored. */
  record BinaryTwoArchive(List<Member> members, List<String> warnings) implements Container {}

  /**
   * Recognises a container by its content; empty for any other file.
   *
   * @throws ContainerException if it is one, and damaged
   */
  static Optional<Container> read(FileBytes input) throws IOException, ContainerException {
    return BinaryTwo.startsWithHeader(input)
        ? Optional.of(BinaryTwo.read(input))
        : MacBinary.read(input).map(Container.class::cast);
  }
}
