package org.hostbin.protocol.model;

/** The sizes of a model's large tables, each as the number of bits in an index. */
record TableSizes(int slotBits, int historyBits, int matchBits) {
  /** These are part of the format. Only the fuzzer uses others, to start a model quickly. */
  static final TableSizes STANDARD = new TableSizes(20, 19, 16);
}
