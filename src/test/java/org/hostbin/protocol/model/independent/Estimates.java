package org.hostbin.protocol.model.independent;

/** Section 10: estimates for the coefficients of a scan's block, as it stands now. */
final class Estimates {
  private static final int[] EDGE_WEIGHTS = {11, 16, 16, 15, 14, 12, 10, 8};
  private static final int[] HORIZONTAL = new int[64];
  private static final int[] VERTICAL = new int[64];
  private static final int[][] PLACES = new int[8][8];
  private static final int NO_PLACE = -1;

  static {
    // The zigzag order: u falls along the odd diagonals, and rises along the even ones.
    int p = 0;
    for (int diagonal = 0; diagonal < 15; diagonal++) {
      for (int i = Math.max(0, diagonal - 7); i <= Math.min(7, diagonal); i++) {
        HORIZONTAL[p] = diagonal % 2 == 0 ? i : diagonal - i;
        VERTICAL[p] = diagonal - HORIZONTAL[p];
        PLACES[HORIZONTAL[p]][VERTICAL[p]] = p;
        p++;
      }
    }
  }

  private final int[] block;
  private final int[] above;
  private final int[] left;
  private final int[] steps;
  private final int k;

  Estimates(Scan scan) {
    block = scan.block();
    above = scan.above();
    left = scan.left();
    steps = scan.current().steps;
    k = scan.place();
  }

  /** The page's {@code u(p)}. */
  static int horizontal(int p) {
    return HORIZONTAL[p];
  }

  /** The page's {@code v(p)}. */
  static int vertical(int p) {
    return VERTICAL[p];
  }

  int top(int p) {
    int gap = 0;
    for (int v = 0; v < 8; v++) {
      gap += gapAt(PLACES[horizontal(p)][v], v, above);
    }
    return gap * 4 / (EDGE_WEIGHTS[vertical(p)] * steps[p]);
  }

  int side(int p) {
    int gap = 0;
    for (int u = 0; u < 8; u++) {
      gap += gapAt(PLACES[u][vertical(p)], u, left);
    }
    return gap * 4 / (EDGE_WEIGHTS[horizontal(p)] * steps[p]);
  }

  int edge(int p) {
    int u = horizontal(p);
    int v = vertical(p);
    return (top(p) * (u + 1) + side(p) * (v + 1)) / (u + v + 2);
  }

  int lower(int p, int across, int down) {
    int q = placeBefore(p, across, down);
    return q == NO_PLACE || q == 0 ? 0 : Math.abs(block[q]) * steps[q] * 4 / steps[p];
  }

  int sign(int p, int across, int down) {
    int q = placeBefore(p, across, down);
    return q == NO_PLACE ? 0 : Integer.signum(block[q]);
  }

  int expect(int p) {
    int neighbours = Math.abs(above[p]) + Math.abs(left[p]);
    return (6 * neighbours + 3 * near(p) + 2 * Math.abs(edge(p))) / 4;
  }

  int quiet(int limit) {
    int count = 0;
    while (count < 8 && k + count < 64 && expect(k + count) < limit) {
      count++;
    }
    return count;
  }

  int rest(int[] other) {
    int count = 0;
    for (int p = Math.max(k, 1); p < 64; p++) {
      count += Notation.oneIf(other[p] != 0);
    }
    return count;
  }

  int next(int[] other) {
    for (int p = k; p < 64; p++) {
      if (other[p] != 0) {
        return Math.min(p - k, 15) * 16 + Notation.len(other[p]);
      }
    }
    return 0;
  }

  private int near(int p) {
    return (lower(p, 1, 0) + lower(p, 0, 1)) / (horizontal(p) == 0 || vertical(p) == 0 ? 1 : 2);
  }

  /** One term of {@code topGap} or {@code leftGap}. */
  private int gapAt(int p, int frequency, int[] neighbour) {
    int weight = EDGE_WEIGHTS[frequency];
    int far = frequency % 2 == 0 ? weight : -weight;
    return (far * neighbour[p] - weight * block[p]) * steps[p];
  }

  private static int placeBefore(int p, int across, int down) {
    int u = horizontal(p) - across;
    int v = vertical(p) - down;
    return u < 0 || v < 0 ? NO_PLACE : PLACES[u][v];
  }
}
