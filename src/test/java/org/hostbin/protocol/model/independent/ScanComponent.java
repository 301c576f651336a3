package org.hostbin.protocol.model.independent;

import java.util.Arrays;

/** Sections 8 and 9: one component of a scan, with its tables and its neighbouring blocks. */
final class ScanComponent {
  static final int COLUMNS = 1024;

  final int index;
  final int across;
  final int down;
  final int[] steps;
  final HuffmanTable dcTable;
  final HuffmanTable acTable;
  final int[][] inColumn = new int[COLUMNS][];
  final int[][] inRow;
  int lastDc;

  /** If it is {@code alone} in its scan, its sampling factors count as 1. */
  ScanComponent(
      Frame.Component inFrame,
      boolean alone,
      int[] steps,
      HuffmanTable dcTable,
      HuffmanTable acTable) {
    this.steps = steps.clone();
    this.dcTable = dcTable;
    this.acTable = acTable;
    index = inFrame.index();
    across = alone ? 1 : inFrame.across();
    down = alone ? 1 : inFrame.down();
    inRow = new int[down][];
    // A finished block is never written to, so all places can share one.
    int[] zeros = new int[64];
    Arrays.fill(inColumn, zeros);
    Arrays.fill(inRow, zeros);
  }
}
