package org.hostbin.protocol.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Watches any bytes for the marker segments of a baseline JPEG, and keeps the tables in them. It
 * skips nothing that it does not know, so it also finds a thumbnail, or a photo inside an archive.
 */
final class JpegHeaders {
  private static final int BASELINE_FRAME = 0xC0;
  private static final int EXTENDED_FRAME = 0xC1;
  private static final int HUFFMAN_TABLES = 0xC4;
  private static final int END_OF_IMAGE = 0xD9;
  private static final int START_OF_SCAN = 0xDA;
  private static final int QUANTISATION_TABLES = 0xDB;
  private static final int RESTART_INTERVAL = 0xDD;
  private static final int MAX_SEGMENT_BYTES = 2048;

  private record FrameComponent(int id, int across, int down, int quantisationTable) {}

  private final @Nullable HuffmanTable[] huffmanTables = new HuffmanTable[8];
  private final int[][] quantisationTables = new int[4][64];
  private List<FrameComponent> frame = List.of();
  private int width;
  private int height;
  private int restartInterval;

  private int previousByte;

  /** The marker whose segment is being collected, or 0. The segment starts with its length. */
  private int marker;

  private final int[] segment = new int[MAX_SEGMENT_BYTES];
  private int collected;

  JpegHeaders() {
    Arrays.stream(quantisationTables).forEach(table -> Arrays.fill(table, 1));
  }

  /** Returns the scan whose coded data follows this byte, if there is one. */
  @Nullable JpegScan add(int value) {
    if (marker == 0) {
      if (previousByte == 0xFF) {
        beginSegment(value);
      }
      previousByte = value;
      return null;
    }
    segment[collected++] = value;
    if (collected < 2 || (collected < word(0) && word(0) <= MAX_SEGMENT_BYTES)) {
      return null;
    }
    int ended = marker;
    marker = 0;
    return collected > 2 ? endSegment(ended) : null;
  }

  private void beginSegment(int code) {
    collected = 0;
    switch (code) {
      case BASELINE_FRAME,
          EXTENDED_FRAME,
          HUFFMAN_TABLES,
          START_OF_SCAN,
          QUANTISATION_TABLES,
          RESTART_INTERVAL ->
          marker = code;
      case END_OF_IMAGE -> restartInterval = 0;
      default -> {}
    }
  }

  private @Nullable JpegScan endSegment(int code) {
    switch (code) {
      case HUFFMAN_TABLES -> readHuffmanTables();
      case QUANTISATION_TABLES -> readQuantisationTables();
      case RESTART_INTERVAL -> restartInterval = collected == 4 ? word(2) : restartInterval;
      case START_OF_SCAN -> {
        return readScan();
      }
      default -> readFrame();
    }
    return null;
  }

  private int word(int at) {
    return (segment[at] << 8) | segment[at + 1];
  }

  private void readHuffmanTables() {
    for (int at = 2; at + 17 <= collected; ) {
      int[] counts = Arrays.copyOfRange(segment, at + 1, at + 17);
      int end = at + 17 + Arrays.stream(counts).sum();
      if ((segment[at] & ~0x13) != 0 || end > collected) {
        return;
      }
      huffmanTables[(segment[at] >> 4) * 4 + (segment[at] & 3)] =
          new HuffmanTable(counts, Arrays.copyOfRange(segment, at + 17, end));
      at = end;
    }
  }

  /** Only tables with values of 8 bits, which are all that baseline JPEG allows. */
  private void readQuantisationTables() {
    for (int at = 2; at + 65 <= collected && segment[at] < 4; at += 65) {
      quantisationTables[segment[at]] =
          Arrays.stream(segment, at + 1, at + 65).map(step -> Math.max(1, step)).toArray();
    }
  }

  private void readFrame() {
    int count = collected > 7 ? segment[7] : 0;
    if (count < 1 || count > 4 || collected != 8 + 3 * count || segment[2] != 8 || word(5) == 0) {
      return;
    }
    List<FrameComponent> components = new ArrayList<>();
    for (int at = 8; at < collected; at += 3) {
      int across = segment[at + 1] >> 4;
      int down = segment[at + 1] & 15;
      if (across < 1 || across > 4 || down < 1 || down > 4 || segment[at + 2] > 3) {
        return;
      }
      components.add(new FrameComponent(segment[at], across, down, segment[at + 2]));
    }
    frame = components;
    height = word(3);
    width = word(5);
  }

  private @Nullable JpegScan readScan() {
    int count = segment[2];
    if (count < 1 || count > frame.size() || collected != 6 + 2 * count) {
      return null;
    }
    // A progressive scan has other values here, since it codes only a part of each block.
    if (word(collected - 3) != 63 || segment[collected - 1] != 0) {
      return null;
    }
    int maxAcross = frame.stream().mapToInt(FrameComponent::across).max().orElseThrow();
    int maxDown = frame.stream().mapToInt(FrameComponent::down).max().orElseThrow();
    int unitsAcross = divideUp(width, 8 * maxAcross);
    int unitsDown = divideUp(height, 8 * maxDown);
    List<JpegComponent> components = new ArrayList<>();
    for (int at = 3; at < 3 + 2 * count; at += 2) {
      int index = frame.stream().map(FrameComponent::id).toList().indexOf(segment[at]);
      HuffmanTable dc = huffmanTables[(segment[at + 1] >> 4) & 3];
      HuffmanTable ac = huffmanTables[4 + (segment[at + 1] & 3)];
      if (index < 0 || dc == null || ac == null) {
        return null;
      }
      FrameComponent declared = frame.get(index);
      int[] steps = quantisationTables[declared.quantisationTable()];
      if (count == 1) {
        // A component that has a scan to itself is coded block by block, whatever its sampling.
        unitsAcross = divideUp(width * declared.across(), 8 * maxAcross);
        unitsDown = divideUp(height * declared.down(), 8 * maxDown);
        components.add(new JpegComponent(index, 1, 1, dc, ac, steps));
      } else {
        components.add(new JpegComponent(index, declared.across(), declared.down(), dc, ac, steps));
      }
    }
    return new JpegScan(components, unitsAcross, unitsAcross * unitsDown, restartInterval);
  }

  private static int divideUp(int dividend, int divisor) {
    return (dividend + divisor - 1) / divisor;
  }
}
