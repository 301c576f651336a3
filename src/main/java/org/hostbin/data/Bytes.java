package org.hostbin.data;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable run of bytes: a frame, a line, a piece of a file. A place outside it throws {@link
 * IndexOutOfBoundsException}, unless the method says otherwise.
 */
public final class Bytes {
  /** No bytes. */
  public static final Bytes EMPTY = new Bytes(new byte[0]);

  private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

  private final byte[] data;

  private Bytes(byte[] data) {
    this.data = data;
  }

  /** Takes the low eight bits of each value. */
  public static Bytes of(int... values) {
    byte[] data = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      data[i] = (byte) values[i];
    }
    return new Bytes(data);
  }

  /** Later changes to the array do not show. */
  public static Bytes copyOf(byte[] array) {
    return new Bytes(array.clone());
  }

  /** Copies from {@code from} up to, but not including, {@code to}. */
  public static Bytes copyOf(byte[] array, int from, int to) {
    Objects.checkFromToIndex(from, to, array.length);
    return new Bytes(Arrays.copyOfRange(array, from, to));
  }

  /** One byte for each character; the inverse of {@link #latin1()}. */
  public static Bytes ofLatin1(String text) {
    return new Bytes(text.getBytes(ISO_8859_1));
  }

  /** The text in UTF-8. */
  public static Bytes ofUtf8(String text) {
    return new Bytes(text.getBytes(UTF_8));
  }

  /** Reads the form that {@link #hex()} writes. */
  public static Bytes ofHex(String hex) {
    return new Bytes(HEX.parseHex(hex));
  }

  /** The number of bytes. */
  public int size() {
    return data.length;
  }

  /** Whether there are none. */
  public boolean isEmpty() {
    return data.length == 0;
  }

  /** The byte at {@code index}, from 0 to 255. */
  public int at(int index) {
    return data[index] & 0xff;
  }

  /** The unsigned number in {@code size} bytes, most significant first. */
  public long bigEndian(int offset, int size) {
    long number = 0;
    for (int i = 0; i < size; i++) {
      number = number << 8 | at(offset + i);
    }
    return number;
  }

  /** The unsigned number in {@code size} bytes, least significant first. */
  public long littleEndian(int offset, int size) {
    return Long.reverseBytes(bigEndian(offset, size)) >>> (8 * (Long.BYTES - size));
  }

  /** From {@code from} up to, but not including, {@code to}. */
  public Bytes slice(int from, int to) {
    Objects.checkFromToIndex(from, to, data.length);
    return from == 0 && to == data.length ? this : copyOf(data, from, to);
  }

  /** The first {@code count} bytes, or all if there are fewer. */
  public Bytes take(long count) {
    return slice(0, (int) Math.min(count, data.length));
  }

  /** What follows the first {@code count} bytes, which may be nothing. */
  public Bytes drop(long count) {
    return slice((int) Math.min(count, data.length), data.length);
  }

  /** These bytes, and then {@code more}. */
  public Bytes concat(Bytes more) {
    byte[] joined = Arrays.copyOf(data, data.length + more.data.length);
    System.arraycopy(more.data, 0, joined, data.length, more.data.length);
    return new Bytes(joined);
  }

  /** Cuts into pieces of {@code size} bytes; the last may be shorter. */
  public List<Bytes> split(int size) {
    checkArgument(size > 0, "a piece has at least one byte");
    List<Bytes> pieces = new ArrayList<>();
    for (int from = 0; from < data.length; from += size) {
      pieces.add(slice(from, Math.min(from + size, data.length)));
    }
    return pieces;
  }

  /** Whether {@code part} stands at {@code offset}; false for an offset outside the bytes. */
  public boolean hasAt(int offset, Bytes part) {
    int end = offset + part.size();
    return offset >= 0
        && end <= data.length
        && Arrays.equals(data, offset, end, part.data, 0, part.size());
  }

  /** Whether {@code prefix} stands at the start. */
  public boolean startsWith(Bytes prefix) {
    return hasAt(0, prefix);
  }

  /** Whether {@code suffix} stands at the end. */
  public boolean endsWith(Bytes suffix) {
    return hasAt(data.length - suffix.size(), suffix);
  }

  /** A copy. */
  public byte[] toArray() {
    return data.clone();
  }

  /** One character for each byte, so that patterns can be matched without losing anything. */
  public String latin1() {
    return new String(data, ISO_8859_1);
  }

  /** Lower-case pairs of digits with spaces between them. */
  public String hex() {
    return HEX.formatHex(data);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes bytes && Arrays.equals(data, bytes.data);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(data);
  }

  /** Latin-1 with the control characters spelled out, for a log. */
  @Override
  public String toString() {
    return Text.printable(latin1());
  }
}
