package org.hostbin.protocol.model.independent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Section 8: collects JPEG marker segments, and finds the start of a scan. */
final class Watcher {
  private static final int LONGEST_SEGMENT = 2048;

  private final int[] segment = new int[LONGEST_SEGMENT];
  private final HuffmanTable[] huffmanTables = new HuffmanTable[8];
  private final int[][] quantisationTables = new int[4][64];
  private Frame frame;
  private int interval;
  private int marker;
  private int before;
  private int n;

  Watcher() {
    for (int[] steps : quantisationTables) {
      Arrays.fill(steps, 1);
    }
  }

  /** Gives the scan that starts after {@code v}, or null. */
  Scan watch(int v) {
    if (marker == 0) {
      lookForMarker(v);
      return null;
    }
    segment[n] = v;
    n++;
    if (n < 2 || (n < word(0) && word(0) <= LONGEST_SEGMENT)) {
      return null;
    }
    Scan started = n > 2 ? readSegment() : null;
    marker = 0;
    return started;
  }

  private void lookForMarker(int v) {
    if (before == 0xFF) {
      n = 0;
      if (v == 0xC0 || v == 0xC1 || v == 0xC4 || v == 0xDA || v == 0xDB || v == 0xDD) {
        marker = v;
      }
      if (v == 0xD9) {
        interval = 0;
      }
    }
    before = v;
  }

  private Scan readSegment() {
    if (marker == 0xDA) {
      return readScan();
    }
    switch (marker) {
      case 0xC4 -> readHuffmanTables();
      case 0xDB -> readQuantisationTables();
      case 0xDD -> readInterval();
      default -> readFrame();
    }
    return null;
  }

  private void readHuffmanTables() {
    int a = 2;
    while (a + 17 <= n) {
      int[] counts = Arrays.copyOfRange(segment, a + 1, a + 17);
      int end = a + 17 + Arrays.stream(counts).sum();
      if ((segment[a] & ~0x13) != 0 || end > n) {
        return;
      }
      int[] symbols = Arrays.copyOfRange(segment, a + 17, end);
      huffmanTables[(segment[a] >> 4) * 4 + (segment[a] & 3)] = new HuffmanTable(counts, symbols);
      a = end;
    }
  }

  private void readQuantisationTables() {
    for (int a = 2; a + 65 <= n && segment[a] < 4; a += 65) {
      for (int i = 0; i < 64; i++) {
        quantisationTables[segment[a]][i] = Math.max(1, segment[a + 1 + i]);
      }
    }
  }

  private void readInterval() {
    if (n == 4) {
      interval = word(2);
    }
  }

  private void readFrame() {
    int count = n > 7 ? segment[7] : 0;
    if (count < 1 || count > 4 || n != 8 + 3 * count || segment[2] != 8 || word(5) == 0) {
      return;
    }
    List<Frame.Component> components = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      int id = segment[8 + 3 * j];
      int factors = segment[9 + 3 * j];
      components.add(new Frame.Component(j, id, factors >> 4, factors & 15, segment[10 + 3 * j]));
    }
    if (components.stream().allMatch(Frame.Component::isValid)) {
      frame = new Frame(word(5), word(3), components);
    }
  }

  private Scan readScan() {
    int count = segment[2];
    if (frame == null || count < 1 || count > frame.components().size() || n != 6 + 2 * count) {
      return null;
    }
    if (segment[n - 3] != 0 || segment[n - 2] != 63 || segment[n - 1] != 0) {
      return null;
    }
    boolean alone = count == 1;
    ScanComponent[] components = new ScanComponent[count];
    for (int j = 0; j < count; j++) {
      components[j] = scanComponent(segment[3 + 2 * j], segment[4 + 2 * j], alone);
      if (components[j] == null) {
        return null;
      }
    }
    Frame.Component first = frame.find(segment[3]);
    int unitsAcross = frame.unitsAcross(alone ? first.across() : 1);
    int unitsDown = frame.unitsDown(alone ? first.down() : 1);
    return new Scan(components, unitsAcross, unitsAcross * unitsDown, interval);
  }

  /** Gives null if the component or one of its Huffman tables does not exist. */
  private ScanComponent scanComponent(int id, int tables, boolean alone) {
    Frame.Component inFrame = frame.find(id);
    HuffmanTable dcTable = huffmanTables[(tables >> 4) & 3];
    HuffmanTable acTable = huffmanTables[4 + (tables & 3)];
    if (inFrame == null || dcTable == null || acTable == null) {
      return null;
    }
    int[] steps = quantisationTables[inFrame.quantisationTable()];
    return new ScanComponent(inFrame, alone, steps, dcTable, acTable);
  }

  /** The page's {@code W}. */
  private int word(int i) {
    return segment[i] * 256 + segment[i + 1];
  }
}
