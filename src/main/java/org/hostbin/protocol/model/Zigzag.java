package org.hostbin.protocol.model;

/** The order in which JPEG codes the 64 coefficients of a block, from low frequencies to high. */
final class Zigzag {
  private static final int[] ACROSS = new int[64];
  private static final int[] DOWN = new int[64];
  private static final int[][] PLACES = new int[8][8];

  static {
    int place = 0;
    for (int diagonal = 0; diagonal < 15; diagonal++) {
      for (int step = 0; step <= diagonal; step++) {
        int across = diagonal % 2 == 0 ? step : diagonal - step;
        int down = diagonal - across;
        if (across < 8 && down < 8) {
          ACROSS[place] = across;
          DOWN[place] = down;
          PLACES[across][down] = place++;
        }
      }
    }
  }

  private Zigzag() {}

  /** The horizontal frequency, from 0 to 7. */
  static int across(int place) {
    return ACROSS[place];
  }

  /** The vertical frequency, from 0 to 7. */
  static int down(int place) {
    return DOWN[place];
  }

  static int place(int across, int down) {
    return PLACES[across][down];
  }
}
