package org.hostbin.protocol.model.independent;

import java.util.List;

/** Section 8: the size and the components of a JPEG frame. */
record Frame(int width, int height, List<Frame.Component> components) {
  /** {@code index} is the component's place in the frame. */
  record Component(int index, int id, int across, int down, int quantisationTable) {
    boolean isValid() {
      return across >= 1 && across <= 4 && down >= 1 && down <= 4 && quantisationTable <= 3;
    }
  }

  /** The first component with this id, or null. */
  Component find(int id) {
    return components.stream().filter(c -> c.id() == id).findFirst().orElse(null);
  }

  /** The units in a row, where one block of a component with this factor is a unit. */
  int unitsAcross(int factor) {
    int highest = components.stream().mapToInt(Component::across).max().orElseThrow();
    return divideUp(width * factor, 8 * highest);
  }

  /** The same for a column. */
  int unitsDown(int factor) {
    int highest = components.stream().mapToInt(Component::down).max().orElseThrow();
    return divideUp(height * factor, 8 * highest);
  }

  private static int divideUp(int a, int b) {
    return (a + b - 1) / b;
  }
}
