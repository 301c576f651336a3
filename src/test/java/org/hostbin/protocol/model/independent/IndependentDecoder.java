package org.hostbin.protocol.model.independent;

/** Sections 2 and 4: one model, which decodes a run of segments of method 3. */
public final class IndependentDecoder {
  private static final int SKIMMED_FROM = 4194304;
  private static final int LEARNT_FROM = 131072;
  private static final int CR = 13;
  private static final int LF = 10;

  private final Slots slots = new Slots();
  private final BytePredictor bytePredictor = new BytePredictor(slots);
  private final ScanPredictor scanPredictor = new ScanPredictor(slots);
  private final Watcher watcher = new Watcher();
  private final Row pair = new Row(1);
  private Scan scan;
  private boolean swapped;
  private boolean afterCr;

  /** Makes a new model for a segment that starts after {@code held}, the start of the file. */
  public IndependentDecoder(byte[] primer, byte[] held) {
    for (byte b : primer) {
      learn(b & 255);
    }
    int firstLearnt = Math.max(0, held.length - LEARNT_FROM);
    for (int i = Math.max(0, held.length - SKIMMED_FROM); i < firstLearnt; i++) {
      skim(held[i] & 255);
    }
    for (int i = firstLearnt; i < held.length; i++) {
      learn(held[i] & 255);
    }
  }

  /** Decodes the body of one segment. The model carries on from call to call. */
  public byte[] decodeSegment(byte[] packed, int rawLength) {
    BitSource source = new ArithmeticDecoder(packed);
    byte[] raw = new byte[rawLength];
    for (int i = 0; i < rawLength; i++) {
      raw[i] = (byte) decodeByte(source);
    }
    return raw;
  }

  private int decodeByte(BitSource source) {
    int v;
    if (scan != null) {
      v = scanPredictor.decodeByte(source, scan);
    } else if (afterCr && pair.single(0, source) == 1) {
      v = LF;
    } else {
      v = swap(bytePredictor.decodeByte(source));
    }
    endByte(v);
    return v;
  }

  private void learn(int v) {
    decodeByte(decisionsFor(v));
  }

  /** The bits that make {@link #decodeByte} give {@code v}. */
  private BitSource decisionsFor(int v) {
    if (scan != null) {
      return new KnownBits(v, 8);
    }
    if (afterCr && v == LF) {
      return new KnownBits(1, 1);
    }
    // After a CR, a ninth bit in front is the 0 that says "no LF".
    return new KnownBits(swap(v), afterCr ? 9 : 8);
  }

  private void skim(int v) {
    if (scan != null) {
      for (int shift = 7; shift >= 0; shift--) {
        scan.addBit((v >> shift) & 1);
      }
    }
    endByte(v);
  }

  private void endByte(int v) {
    Scan started = watcher.watch(v);
    if (scan == null) {
      if (!(afterCr && v == LF)) {
        bytePredictor.add(swap(v));
      }
      if (v == CR || (v == LF && !afterCr)) {
        swapped = v == CR;
      }
      afterCr = v == CR;
      scan = started;
    } else if (!scan.goesOn(v)) {
      scan = null;
    }
  }

  private int swap(int v) {
    return swapped && (v == CR || v == LF) ? CR + LF - v : v;
  }
}
