package org.hostbin.protocol.model.independent;

/** Sections 6 and 7: follows an earlier occurrence of the last bytes, and predicts from it. */
final class Match {
  private final Ring ring;
  private final int minimum;
  private final int[] seen = new int[65536];
  private final Row row = new Row(256);
  private int pos;
  private int length;
  private int misses;
  private int entry;

  Match(Ring ring, int minimum) {
    this.ring = ring;
    this.minimum = minimum;
  }

  /** Section 6, "Matches". The ring already ends with {@code v}. */
  void follow(int v) {
    if (pos != 0) {
      advance(v);
    }
    int hash = 0;
    for (int d = 1; d <= minimum; d++) {
      hash = Notation.hash(hash, ring.back(d));
    }
    int candidate = seen[hash >>> 16];
    seen[hash >>> 16] = ring.end();
    if (candidate != 0 && candidate != pos && length < 64) {
      consider(candidate);
    }
  }

  /** Section 7: writes two inputs from {@code first} on. */
  void predict(int done, int bits, int[] inputs, int first) {
    int expected = ring.at(pos);
    if (pos != 0 && ((256 + expected) >> (8 - done)) == bits) {
      int size = length < 16 ? length : 11 + Notation.len(length);
      entry = (size * 4 + Math.min(misses, 3)) * 2 + ((expected >> (7 - done)) & 1);
      int p = row.probability(entry);
      inputs[first] = Notation.stretch(p);
      inputs[first + 1] = (p - 32768) >> 6;
    } else {
      entry = 0;
      inputs[first] = 0;
      inputs[first + 1] = 0;
    }
  }

  void update(int bit) {
    row.update(entry, bit);
  }

  private void advance(int v) {
    if (ring.at(pos) == v) {
      length = Math.min(length + 1, 65535);
      if (length >= 16) {
        misses = 0;
      }
    } else {
      length = 0;
      misses++;
    }
    pos = misses > 8 ? 0 : pos + 1;
  }

  private void consider(int candidate) {
    int n = 0;
    while (n < 64 && ring.at(candidate - n - 1) == ring.back(n + 1)) {
      n++;
    }
    if (n >= minimum && n >= length) {
      pos = candidate;
      length = n;
      misses = 0;
    }
  }
}
