package org.hostbin.protocol.model;

import java.util.Arrays;

/**
 * Estimates the coefficients that a JPEG block still lacks. A picture seldom jumps at the edge of a
 * block, so a good guess is the value that would make the block meet its neighbours smoothly. Every
 * estimate is in quarters of the coefficient's quantisation step.
 */
final class CoefficientEstimates {
  /** How much each frequency contributes to the pixels at an edge, in 16ths. */
  private static final int[] EDGE_WEIGHTS = {11, 16, 16, 15, 14, 12, 10, 8};

  private short[] block = JpegComponent.EMPTY_BLOCK;
  private short[] above = block;
  private short[] left = block;
  private int[] steps = new int[0];
  private int placesCounted;

  /** For each frequency along the edge, how far the block so far is from meeting its neighbour. */
  private final int[] topGaps = new int[8];

  private final int[] leftGaps = new int[8];

  /** Takes in what the scan has read since the last call. */
  void follow(JpegScan scan) {
    if (block != scan.block()) {
      startBlock(scan);
    }
    for (; placesCounted < scan.position(); placesCounted++) {
      int across = Zigzag.across(placesCounted);
      int down = Zigzag.down(placesCounted);
      int value = block[placesCounted] * steps[placesCounted];
      topGaps[across] -= EDGE_WEIGHTS[down] * value;
      leftGaps[down] -= EDGE_WEIGHTS[across] * value;
    }
  }

  private void startBlock(JpegScan scan) {
    block = scan.block();
    above = scan.above();
    left = scan.left();
    steps = scan.component().quantisationSteps;
    placesCounted = 0;
    Arrays.fill(topGaps, 0);
    Arrays.fill(leftGaps, 0);
    for (int place = 0; place < 64; place++) {
      int across = Zigzag.across(place);
      int down = Zigzag.down(place);
      topGaps[across] += farEdgeWeight(down) * above[place] * steps[place];
      leftGaps[down] += farEdgeWeight(across) * left[place] * steps[place];
    }
  }

  /** A wave of odd frequency ends with the opposite sign to the one that it starts with. */
  private static int farEdgeWeight(int frequency) {
    return frequency % 2 == 0 ? EDGE_WEIGHTS[frequency] : -EDGE_WEIGHTS[frequency];
  }

  int fromTop(int place) {
    return topGaps[Zigzag.across(place)] * 4 / (EDGE_WEIGHTS[Zigzag.down(place)] * steps[place]);
  }

  int fromLeft(int place) {
    return leftGaps[Zigzag.down(place)] * 4 / (EDGE_WEIGHTS[Zigzag.across(place)] * steps[place]);
  }

  /** An edge counts for more, the higher the frequency along it is. */
  int fromBothEdges(int place) {
    int top = Zigzag.across(place) + 1;
    int side = Zigzag.down(place) + 1;
    return (fromTop(place) * top + fromLeft(place) * side) / (top + side);
  }

  /** The size of the coefficient of this block whose frequencies are lower by so much. */
  int sizeOfLower(int place, int lessAcross, int lessDown) {
    int across = Zigzag.across(place) - lessAcross;
    int down = Zigzag.down(place) - lessDown;
    if (across < 0 || down < 0 || across + down == 0) {
      return 0;
    }
    int lower = Zigzag.place(across, down);
    return Math.abs(block[lower]) * steps[lower] * 4 / steps[place];
  }

  /** The size without its sign, judged from the neighbours, lower frequencies and the edges. */
  int size(int place) {
    int around = 2 * (Math.abs(above[place]) + Math.abs(left[place]));
    int lower = sizeOfLower(place, 1, 0) + sizeOfLower(place, 0, 1);
    int meanLower = Zigzag.across(place) == 0 || Zigzag.down(place) == 0 ? lower : lower / 2;
    return (3 * around + 3 * meanLower + 2 * Math.abs(fromBothEdges(place))) / 4;
  }

  /** How many places from {@code first} on, at most eight, are expected below that size. */
  int runBelow(int first, int size) {
    int place = first;
    while (place < Math.min(64, first + 8) && size(place) < size) {
      place++;
    }
    return place - first;
  }
}
