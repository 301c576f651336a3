package org.hostbin.protocol.model.independent;

/** Section 9: follows the Huffman codes and values of a JPEG scan, bit by bit. */
final class Scan {
  private enum Part {
    CODE,
    VALUE,
    PADDING,
    NOTHING
  }

  private final ScanComponent[] components;
  private final int unitsAcross;
  private final int units;
  private final int interval;
  private int[] block = new int[64];
  private int[] previous = new int[64];
  private Part part = Part.CODE;
  private int bits = 1;
  private int lastRestart = 7;
  private boolean afterFf;
  private int padded;
  private int unit;
  private int comp;
  private int number;
  private int k;
  private int size;

  Scan(ScanComponent[] components, int unitsAcross, int units, int interval) {
    this.components = components;
    this.unitsAcross = unitsAcross;
    this.units = units;
    this.interval = interval;
  }

  ScanComponent current() {
    return components[comp];
  }

  int[] block() {
    return block;
  }

  int[] previous() {
    return previous;
  }

  int[] above() {
    return current().inColumn[column()];
  }

  int[] left() {
    return current().inRow[number / current().across];
  }

  /** The page's {@code k}. */
  int place() {
    return k;
  }

  int bits() {
    return bits;
  }

  int size() {
    return size;
  }

  int number() {
    return number;
  }

  boolean isAfterFf() {
    return afterFf;
  }

  boolean isInCodeOrValue() {
    return part == Part.CODE || part == Part.VALUE;
  }

  /** Section 11: the byte that should follow 0xFF. */
  int expectedAfterFf() {
    if (part != Part.PADDING) {
      return 0;
    }
    return unit == units ? 0xD9 : 0xD0 + ((lastRestart + 1) & 7);
  }

  void addBit(int bit) {
    if (afterFf || !isInCodeOrValue()) {
      return;
    }
    bits = 2 * bits + bit;
    int n = Notation.len(bits) - 1;
    int x = bits - (1 << n);
    if (part == Part.VALUE) {
      if (n == size) {
        endValue((x >> (n - 1)) == 1 ? x : x + 1 - (1 << n));
      }
      return;
    }
    HuffmanTable table = k == 0 ? current().dcTable : current().acTable;
    int symbol = table.symbol(n, x);
    if (symbol != HuffmanTable.NO_CODE) {
      endCode(symbol);
    } else if (n == 16) {
      part = Part.NOTHING;
    }
  }

  /** The page's {@code scanGoesOn}, for a byte whose bits have been added. */
  boolean goesOn(int v) {
    if (!afterFf) {
      afterFf = v == 0xFF;
      if (part != Part.PADDING || afterFf) {
        return part != Part.NOTHING;
      }
      padded++;
      return padded == 1;
    }
    afterFf = false;
    if (part == Part.PADDING && (v & ~7) == 0xD0) {
      restart(v & 7);
      return true;
    }
    return v == 0;
  }

  private void restart(int markerNumber) {
    lastRestart = markerNumber;
    for (ScanComponent component : components) {
      component.lastDc = 0;
    }
    part = Part.CODE;
    padded = 0;
  }

  private void endCode(int symbol) {
    bits = 1;
    int run = symbol >> 4;
    size = symbol & 15;
    if (k > 0 && symbol == 0) {
      endBlock();
    } else if (k == 0 ? run > 0 : (k + run > 63 || (size == 0 && symbol != 0xF0))) {
      part = Part.NOTHING;
    } else {
      k += run;
      part = Part.VALUE;
      if (size == 0) {
        endValue(0);
      }
    }
  }

  private void endValue(int value) {
    block[k] = Notation.clamp(k == 0 ? current().lastDc + value : value, 2047);
    if (k == 0) {
      current().lastDc = block[0];
    }
    part = Part.CODE;
    bits = 1;
    size = 0;
    k++;
    if (k == 64) {
      endBlock();
    }
  }

  private void endBlock() {
    ScanComponent component = current();
    component.inColumn[column()] = block;
    component.inRow[number / component.across] = block;
    previous = block;
    block = new int[64];
    k = 0;
    number = (number + 1) % (component.across * component.down);
    if (number == 0) {
      comp = (comp + 1) % components.length;
      if (comp == 0) {
        endUnit();
      }
    }
  }

  private void endUnit() {
    unit++;
    if (unit == units || (interval > 0 && unit % interval == 0)) {
      part = Part.PADDING;
    }
  }

  private int column() {
    int across = current().across;
    return ((unit % unitsAcross) * across + number % across) % ScanComponent.COLUMNS;
  }
}
