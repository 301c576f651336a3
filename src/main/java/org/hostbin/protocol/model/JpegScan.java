package org.hostbin.protocol.model;

import java.util.List;

/**
 * Follows the coded data of a baseline JPEG bit by bit, to know which coefficient of which block
 * the next bit belongs to. It only reads, so a broken image costs compression and nothing else.
 */
final class JpegScan {
  /** What the next bit is part of. */
  private enum Part {
    /** The Huffman code for a run of zero coefficients and the size of the one after it. */
    CODE,
    /** That coefficient's sign and magnitude. */
    VALUE,
    /** The ones that fill the last byte, and the FF of the marker that follows. */
    PADDING,
    /** Nothing that this class understands. */
    NOTHING
  }

  private static final int END_OF_BLOCK = 0x00;
  private static final int SIXTEEN_ZEROS = 0xF0;
  private static final int FIRST_RESTART_MARKER = 0xD0;
  private static final int END_OF_IMAGE = 0xD9;

  /** No sound image has a larger one. The limit keeps every estimate within 32 bits. */
  private static final int MAX_COEFFICIENT = 2047;

  private final List<JpegComponent> components;
  private final int unitsAcross;
  private final int units;
  private final int restartInterval;

  private int unit;
  private int componentInUnit;
  private int blockInComponent;
  private short[] block = new short[64];
  private short[] previousBlock = JpegComponent.EMPTY_BLOCK;
  private int position;

  private Part part = Part.CODE;
  private int bitsSoFar = 1;
  private int valueBits;
  private boolean afterFf;
  private int lastRestart = 7;
  private int paddingBytes;

  JpegScan(List<JpegComponent> components, int unitsAcross, int units, int restartInterval) {
    this.components = components;
    this.unitsAcross = unitsAcross;
    this.units = units;
    this.restartInterval = restartInterval;
  }

  /** Whether the next bit belongs to a code or a value, unless it comes after an FF. */
  boolean isInData() {
    return part == Part.CODE || part == Part.VALUE;
  }

  /** The byte after an FF holds no coded bits: it is 00, or the second byte of a marker. */
  boolean isAfterFf() {
    return afterFf;
  }

  /** The byte that a sound image has after an FF here. */
  int expectedAfterFf() {
    if (part != Part.PADDING) {
      return 0;
    }
    return unit == units ? END_OF_IMAGE : FIRST_RESTART_MARKER + ((lastRestart + 1) & 7);
  }

  /** The bits of the code or value so far, behind a leading 1. */
  int bitsSoFar() {
    return bitsSoFar;
  }

  /** How many bits the value has in all; 0 during a code. */
  int valueBits() {
    return valueBits;
  }

  /** In zigzag order: where the code's run starts, or where the value belongs. */
  int position() {
    return position;
  }

  JpegComponent component() {
    return components.get(componentInUnit);
  }

  int blockInComponent() {
    return blockInComponent;
  }

  short[] block() {
    return block;
  }

  /** The block coded before this one, of whatever component. */
  short[] previousBlock() {
    return previousBlock;
  }

  short[] above() {
    return component().above(column());
  }

  short[] left() {
    return component().left(blockInComponent / component().across);
  }

  private int column() {
    return unit % unitsAcross * component().across + blockInComponent % component().across;
  }

  void addBit(int bit) {
    if (afterFf || !isInData()) {
      return;
    }
    bitsSoFar = bitsSoFar * 2 + bit;
    int length = Bits.length(bitsSoFar) - 1;
    int bits = bitsSoFar - (1 << length);
    if (part == Part.CODE) {
      HuffmanTable table = position == 0 ? component().dcTable : component().acTable;
      int symbol = table.symbol(bits, length);
      if (symbol != HuffmanTable.NO_SYMBOL) {
        endCode(symbol);
      } else if (length == HuffmanTable.MAX_CODE_BITS) {
        part = Part.NOTHING;
      }
    } else if (length == valueBits) {
      endValue(bits >> (length - 1) == 1 ? bits : bits + 1 - (1 << length));
    }
  }

  private void endCode(int symbol) {
    bitsSoFar = 1;
    int run = symbol >> 4;
    valueBits = symbol & 15;
    if (position > 0 && symbol == END_OF_BLOCK) {
      endBlock();
    } else if (position == 0
        ? run > 0
        : position + run > 63 || (valueBits == 0 && symbol != SIXTEEN_ZEROS)) {
      part = Part.NOTHING;
    } else {
      position += run;
      part = Part.VALUE;
      if (valueBits == 0) {
        endValue(0);
      }
    }
  }

  private void endValue(int value) {
    int whole = position == 0 ? component().lastDc + value : value;
    block[position] = (short) Math.max(-MAX_COEFFICIENT, Math.min(MAX_COEFFICIENT, whole));
    if (position == 0) {
      component().lastDc = block[0];
    }
    part = Part.CODE;
    bitsSoFar = 1;
    valueBits = 0;
    if (++position == 64) {
      endBlock();
    }
  }

  private void endBlock() {
    JpegComponent component = component();
    component.store(block, column(), blockInComponent / component.across);
    previousBlock = block;
    block = new short[64];
    position = 0;
    blockInComponent = (blockInComponent + 1) % (component.across * component.down);
    if (blockInComponent == 0) {
      componentInUnit = (componentInUnit + 1) % components.size();
    }
    if (blockInComponent == 0 && componentInUnit == 0) {
      unit++;
      if (unit == units || (restartInterval > 0 && unit % restartInterval == 0)) {
        part = Part.PADDING;
      }
    }
  }

  /** Call it after the byte's eight bits. Returns whether the scan goes on. */
  boolean endByte(int value) {
    if (!afterFf) {
      afterFf = value == 0xFF;
      // Only the byte in which the padding began may be something other than FF.
      return isInData() || (part == Part.PADDING && (afterFf || paddingBytes++ == 0));
    }
    afterFf = false;
    if (part == Part.PADDING && (value & ~7) == FIRST_RESTART_MARKER) {
      lastRestart = value & 7;
      components.forEach(component -> component.lastDc = 0);
      part = Part.CODE;
      paddingBytes = 0;
      return true;
    }
    return value == 0;
  }
}
