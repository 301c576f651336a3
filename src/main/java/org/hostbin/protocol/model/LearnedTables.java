package org.hostbin.protocol.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Hands out the arrays in which a model keeps what it has learned. A model that asks for them in
 * the same order can start from a copy of another's, which is far quicker than learning again.
 */
final class LearnedTables {
  private final List<int[]> originals;
  private final List<int[]> tables = new ArrayList<>();

  LearnedTables() {
    this(List.of());
  }

  private LearnedTables(List<int[]> originals) {
    this.originals = originals;
  }

  LearnedTables copy() {
    return new LearnedTables(tables);
  }

  int[] next(int size, int initialValue) {
    int[] table;
    if (tables.size() < originals.size()) {
      table = originals.get(tables.size()).clone();
    } else {
      table = new int[size];
      Arrays.fill(table, initialValue);
    }
    tables.add(table);
    return table;
  }
}
