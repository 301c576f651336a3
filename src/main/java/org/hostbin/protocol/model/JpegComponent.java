package org.hostbin.protocol.model;

import java.util.Arrays;

/**
 * One colour component in a JPEG scan, with the blocks that the next ones will border on. A block
 * is 64 quantised coefficients in zigzag order, and is not changed once it is complete.
 */
final class JpegComponent {
  static final short[] EMPTY_BLOCK = new short[64];

  /** A wider image reuses the columns, which bounds the memory. */
  private static final int COLUMNS_KEPT = 1024;

  /** Its place in the frame header: usually 0 for brightness, and 1 and 2 for colour. */
  final int index;

  /** How many blocks it has in each coded unit (MCU). */
  final int across;

  final int down;
  final HuffmanTable dcTable;
  final HuffmanTable acTable;
  final int[] quantisationSteps;

  /** The first coefficient of a block is coded as its difference from this. */
  short lastDc;

  private final short[][] lastInColumn = new short[COLUMNS_KEPT][];
  private final short[][] lastInRow;

  JpegComponent(
      int index,
      int across,
      int down,
      HuffmanTable dcTable,
      HuffmanTable acTable,
      int[] quantisationSteps) {
    this.index = index;
    this.across = across;
    this.down = down;
    this.dcTable = dcTable;
    this.acTable = acTable;
    this.quantisationSteps = quantisationSteps;
    lastInRow = new short[down][];
    Arrays.fill(lastInColumn, EMPTY_BLOCK);
    Arrays.fill(lastInRow, EMPTY_BLOCK);
  }

  short[] above(int column) {
    return lastInColumn[column % COLUMNS_KEPT];
  }

  short[] left(int rowInUnit) {
    return lastInRow[rowInUnit];
  }

  void store(short[] block, int column, int rowInUnit) {
    lastInColumn[column % COLUMNS_KEPT] = block;
    lastInRow[rowInUnit] = block;
  }
}
