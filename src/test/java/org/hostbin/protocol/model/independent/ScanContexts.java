package org.hostbin.protocol.model.independent;

import static org.hostbin.protocol.model.independent.Notation.hash;
import static org.hostbin.protocol.model.independent.Notation.len;
import static org.hostbin.protocol.model.independent.Notation.level;
import static org.hostbin.protocol.model.independent.Notation.oneIf;

/** Section 11: the contexts and weight sets for one code or value of a scan. */
final class ScanContexts {
  static final int COUNT = 18;

  private final Scan scan;
  private final Estimates estimates;
  private final int k;
  private final boolean inValue;
  private final int dc;
  private final int edgeLevel;
  private final int more;
  private final int[] hashes;
  private int sum;
  private int around;
  private int recent;

  ScanContexts(Scan scan) {
    this.scan = scan;
    estimates = new Estimates(scan);
    k = scan.place();
    inValue = scan.size() > 0;
    dc = k == 0 ? scan.current().lastDc : 0;
    edgeLevel = signedLevel(estimates.edge(k) - 4 * dc);
    more = level(estimates.rest(scan.above()) + estimates.rest(scan.left()));
    measureEarlierPlaces();
    hashes = values();
    int kind = hash(scan.current().index, oneIf(k == 0), scan.size());
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = hash(hashes[i], kind, 64 + i);
    }
  }

  /** The page's {@code c[i]}. */
  int[] hashes() {
    return hashes;
  }

  /** The sets that the three first mixers select for the scan's next bit. */
  int[] sets() {
    int colour = Math.min(scan.current().index, 1);
    int m = Math.min(len(scan.bits()) - 1, 3);
    int progress = inValue ? 128 + scan.size() * 4 + m : Math.min(scan.bits(), 127);
    return new int[] {
      (k * 2 + colour) * 2 + oneIf(inValue),
      (progress * 2 + colour) * 2 + oneIf(k == 0),
      (Math.min(inValue ? Math.abs(edgeLevel) : more, 15) * 4 + m) * 2 + oneIf(inValue),
    };
  }

  private void measureEarlierPlaces() {
    int[] block = scan.block();
    int[] above = scan.above();
    int[] left = scan.left();
    int r = 0;
    for (int p = 1; p < k; p++) {
      sum += len(block[p]);
      around += len(above[p]) + len(left[p]);
      r += 16 * len(block[p]) - r / 4;
    }
    recent = level(r / 4);
  }

  private int[] values() {
    int band = level(k);
    int k1 = Math.min(k + 1, 63);
    int k2 = Math.min(k + 2, 63);
    int topLevel = signedLevel(estimates.top(k) - 4 * dc);
    int sideLevel = signedLevel(estimates.side(k) - 4 * dc);
    int aboveLevel = signedLevel(scan.above()[k] - dc);
    int leftLevel = signedLevel(scan.left()[k] - dc);
    int big = level(k == 0 ? estimates.top(0) - estimates.side(0) : estimates.expect(k));
    int zone = Math.min(Estimates.horizontal(k), 2) * 3 + Math.min(Estimates.vertical(k), 2);
    int[] previous = scan.previous();
    return new int[] {
      k,
      hash(band, edgeLevel, big / 2),
      hash(k, topLevel),
      hash(k, sideLevel),
      hash(topLevel / 2, sideLevel / 2, zone),
      hash(big, level(estimates.expect(k1)), level(estimates.expect(k2)) / 2),
      hash(edgeLevel, level(estimates.edge(k1)), level(estimates.edge(k2)) / 2),
      hash(aboveLevel, leftLevel, band / 2),
      hash(inValue ? aboveLevel : estimates.next(scan.above()), band),
      hash(inValue ? leftLevel : estimates.next(scan.left()), band),
      hash(signedLevel(previous[k]), level(estimates.rest(previous)), band, scan.number()),
      inValue ? signs() : hash(k, estimates.next(previous)),
      hash(more, level((sum + 1) * 16 / (around + 2)), band / 2),
      hash(k, recent),
      hash(k, level(sum), big / 2),
      hash(recent, more, big / 2),
      hash(lowerLevel(1, 0), lowerLevel(0, 1), lowerLevel(1, 1) / 2, band / 2),
      inValue ? hash(k, (estimates.edge(k) - 4 * dc) / 2) : quietness(),
    };
  }

  private int signs() {
    int nearest = estimates.sign(k, 1, 0) * 3 + estimates.sign(k, 0, 1);
    return hash(k, estimates.sign(k, 2, 0), estimates.sign(k, 0, 2), nearest);
  }

  private int quietness() {
    return hash(estimates.quiet(3), estimates.quiet(6), estimates.quiet(12), recent / 2);
  }

  private int lowerLevel(int across, int down) {
    return level(estimates.lower(k, across, down));
  }

  /** The page's {@code L}. */
  private int signedLevel(int x) {
    return inValue && x < 0 ? -level(x) : level(x);
  }
}
