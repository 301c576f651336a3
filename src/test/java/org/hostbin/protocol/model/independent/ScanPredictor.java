package org.hostbin.protocol.model.independent;

/** Section 11: decodes the bytes of scans. What it learns lasts from scan to scan. */
final class ScanPredictor {
  private final Row fixedBits = new Row(3);
  private final Network network = new Network(2 * ScanContexts.COUNT, 24, 256, 768, 128);
  private final Statistics statistics;

  ScanPredictor(Slots slots) {
    statistics = new Statistics(slots, ScanContexts.COUNT, 60);
  }

  int decodeByte(BitSource source, Scan scan) {
    ScanContexts contexts = null;
    int v = 0;
    for (int shift = 7; shift >= 0; shift--) {
      int bit;
      if (scan.isAfterFf()) {
        bit = fixedBits.single((scan.expectedAfterFf() >> shift) & 1, source);
      } else if (!scan.isInCodeOrValue()) {
        bit = fixedBits.single(2, source);
      } else {
        // The contexts change only when a new code or value begins.
        if (contexts == null || scan.bits() == 1) {
          contexts = new ScanContexts(scan);
        }
        bit = decodeWithNetwork(source, contexts, scan.bits());
      }
      scan.addBit(bit);
      v = 2 * v + bit;
    }
    return v;
  }

  private int decodeWithNetwork(BitSource source, ScanContexts contexts, int bits) {
    statistics.predict(contexts.hashes(), bits, network.inputs());
    int bit = network.decode(source, contexts.sets());
    statistics.update(bit);
    return bit;
  }
}
