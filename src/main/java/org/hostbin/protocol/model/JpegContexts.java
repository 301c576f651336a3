package org.hostbin.protocol.model;

/**
 * The contexts for the next code or value of a JPEG scan. A code tells a run of zeros and a size,
 * so its contexts hold sizes. A value begins with its sign, so its contexts hold signs too.
 */
final class JpegContexts {
  static final int COUNT = 18;

  /** Keeps these contexts apart from those for bytes, which are in the same table. */
  private static final int FIRST_NUMBER = 64;

  final int[] hashes = new int[COUNT];

  private final CoefficientEstimates estimates = new CoefficientEstimates();
  private int place;
  private int band;
  private boolean isValue;

  /** The first coefficient is coded as a difference, so its estimates are too. */
  private int dcBase;

  private int edgeLevel;
  private int sizeLevel;
  private int remainingLevel;

  /** From 0 to 15: how large a value, or how much more of the block, is expected. */
  int expectation() {
    return Math.min(isValue ? Math.abs(edgeLevel) : remainingLevel, 15);
  }

  void compute(JpegScan scan) {
    estimates.follow(scan);
    place = scan.position();
    band = Bits.level(place);
    isValue = scan.valueBits() > 0;
    dcBase = place == 0 ? scan.component().lastDc : 0;
    computeFromEdges();
    computeFromOtherBlocks(scan);
    computeFromThisBlock(scan);
    int kind = Hash.of(scan.component().index, place == 0 ? 1 : 0, scan.valueBits());
    for (int i = 0; i < COUNT; i++) {
      hashes[i] = Hash.of(hashes[i], kind, FIRST_NUMBER + i);
    }
  }

  private void computeFromEdges() {
    int second = Math.min(place + 1, 63);
    int third = Math.min(place + 2, 63);
    int top = level(estimates.fromTop(place) - 4 * dcBase);
    int side = level(estimates.fromLeft(place) - 4 * dcBase);
    edgeLevel = level(estimates.fromBothEdges(place) - 4 * dcBase);
    sizeLevel =
        Bits.level(
            place == 0 ? estimates.fromTop(0) - estimates.fromLeft(0) : estimates.size(place));
    int corner = Math.min(Zigzag.across(place), 2) * 3 + Math.min(Zigzag.down(place), 2);
    hashes[0] = place;
    hashes[1] = Hash.of(band, edgeLevel, sizeLevel / 2);
    hashes[2] = Hash.of(place, top);
    hashes[3] = Hash.of(place, side);
    hashes[4] = Hash.of(top / 2, side / 2, corner);
    hashes[5] =
        Hash.of(
            sizeLevel, Bits.level(estimates.size(second)), Bits.level(estimates.size(third)) / 2);
    hashes[6] =
        Hash.of(
            edgeLevel,
            Bits.level(estimates.fromBothEdges(second)),
            Bits.level(estimates.fromBothEdges(third)) / 2);
  }

  private void computeFromOtherBlocks(JpegScan scan) {
    short[] above = scan.above();
    short[] left = scan.left();
    short[] previous = scan.previousBlock();
    int up = level(above[place] - dcBase);
    int beside = level(left[place] - dcBase);
    remainingLevel = Bits.level(remaining(above) + remaining(left));
    hashes[7] = Hash.of(up, beside, band / 2);
    hashes[8] = Hash.of(isValue ? up : nextCode(above), band);
    hashes[9] = Hash.of(isValue ? beside : nextCode(left), band);
    hashes[10] =
        Hash.of(
            level(previous[place]), Bits.level(remaining(previous)), band, scan.blockInComponent());
    short[] block = scan.block();
    hashes[11] =
        isValue
            ? Hash.of(
                place,
                sign(block, 2, 0),
                sign(block, 0, 2),
                sign(block, 1, 0) * 3 + sign(block, 0, 1))
            : Hash.of(place, nextCode(previous));
  }

  private void computeFromThisBlock(JpegScan scan) {
    short[] block = scan.block();
    short[] above = scan.above();
    short[] left = scan.left();
    int bits = 0;
    int bitsAround = 0;
    int recentBits = 0;
    for (int earlier = 1; earlier < place; earlier++) {
      bits += Bits.length(block[earlier]);
      bitsAround += Bits.length(above[earlier]) + Bits.length(left[earlier]);
      recentBits += Bits.length(block[earlier]) * 16 - recentBits / 4;
    }
    int recent = Bits.level(recentBits / 4);
    hashes[12] = Hash.of(remainingLevel, Bits.level((bits + 1) * 16 / (bitsAround + 2)), band / 2);
    hashes[13] = Hash.of(place, recent);
    hashes[14] = Hash.of(place, Bits.level(bits), sizeLevel / 2);
    hashes[15] = Hash.of(recent, remainingLevel, sizeLevel / 2);
    hashes[16] = Hash.of(lowerLevel(1, 0), lowerLevel(0, 1), lowerLevel(1, 1) / 2, band / 2);
    hashes[17] =
        isValue
            ? Hash.of(place, (estimates.fromBothEdges(place) - 4 * dcBase) / 2)
            : Hash.of(runBelow(3), runBelow(6), runBelow(12), recent / 2);
  }

  private int level(int value) {
    return isValue ? Integer.signum(value) * Bits.level(value) : Bits.level(value);
  }

  private int lowerLevel(int lessAcross, int lessDown) {
    return Bits.level(estimates.sizeOfLower(place, lessAcross, lessDown));
  }

  private int runBelow(int size) {
    return estimates.runBelow(place, size);
  }

  /** How many coefficients of another block, from this place on, are not zero. */
  private int remaining(short[] other) {
    int count = 0;
    for (int later = Math.max(place, 1); later < 64; later++) {
      count += other[later] == 0 ? 0 : 1;
    }
    return count;
  }

  /** The run and size that another block has at this place. */
  private int nextCode(short[] other) {
    for (int later = place; later < 64; later++) {
      if (other[later] != 0) {
        return Math.min(later - place, 15) * 16 + Bits.length(other[later]);
      }
    }
    return 0;
  }

  private int sign(short[] block, int lessAcross, int lessDown) {
    int across = Zigzag.across(place) - lessAcross;
    int down = Zigzag.down(place) - lessDown;
    return across < 0 || down < 0 ? 0 : Integer.signum(block[Zigzag.place(across, down)]);
  }
}
