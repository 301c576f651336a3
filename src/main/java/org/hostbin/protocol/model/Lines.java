package org.hostbin.protocol.model;

/** Follows the lines of a text and the fields in them, to find what stands in the line above. */
final class Lines {
  private static final int MAX_FIELDS = 64;

  private final History history;
  private int start;
  private int previousStart;
  private int firstByte;
  private int[] fieldStarts = new int[MAX_FIELDS];
  private int[] previousFieldStarts = new int[MAX_FIELDS];
  private int field;
  private int inField;
  private int fieldHash;
  private int aboveHits;
  private int fieldHits;

  Lines(History history) {
    this.history = history;
  }

  int column() {
    return history.end() - start;
  }

  int previousLength() {
    return start - previousStart;
  }

  /** The first byte of the line that is not a space; 0 if there is none yet. */
  int firstByte() {
    return firstByte;
  }

  int field() {
    return field;
  }

  int inField() {
    return inField;
  }

  int fieldHash() {
    return fieldHash;
  }

  /** The byte above the next one. */
  int above() {
    return history.at(previousStart + column());
  }

  /** The byte at the same place in the same field of the line above. */
  int inFieldAbove() {
    return history.at(previousFieldStarts[field] + inField);
  }

  /** A bit for each recent byte, the latest lowest: 1 if it was equal to {@link #above}. */
  int aboveHits() {
    return aboveHits;
  }

  /** The same for {@link #inFieldAbove}. */
  int fieldHits() {
    return fieldHits;
  }

  /** Call it after the byte has been added to the history. */
  void add(int value, int previous) {
    aboveHits = (aboveHits << 1) | (value == history.at(previousStart + column() - 1) ? 1 : 0);
    fieldHits = (fieldHits << 1) | (value == inFieldAbove() ? 1 : 0);
    inField++;
    fieldHash = Hash.of(fieldHash, value);
    if (value == '\n' || value == '\r') {
      startLine();
      return;
    }
    if (firstByte == 0 && value != ' ') {
      firstByte = value;
    }
    if (value == ',' || value == ';' || value == '\t' || value == '|' || value == ' ') {
      // Several spaces are one separator.
      startField(value == ' ' && previous == ' ' ? field : Math.min(field + 1, MAX_FIELDS - 1));
    }
  }

  private void startLine() {
    // An empty line does not count as the line above.
    if (column() > 1) {
      previousStart = start;
      int[] reused = previousFieldStarts;
      previousFieldStarts = fieldStarts;
      fieldStarts = reused;
    }
    start = history.end();
    firstByte = 0;
    startField(0);
  }

  private void startField(int number) {
    field = number;
    fieldStarts[field] = history.end();
    inField = 0;
    fieldHash = 0;
  }
}
