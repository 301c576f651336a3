package org.hostbin.terminal;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jline.utils.NonBlockingReader;

/** Reads keys from a terminal in raw mode. */
final class KeyReader {
  /** What was pressed. */
  sealed interface Stroke {}

  record Typed(String text) implements Stroke {}

  record Pressed(Key key) implements Stroke {}

  record ChannelKey(int number) implements Stroke {}

  /** Ctrl-L. */
  record Redraw() implements Stroke {}

  /** A control key or escape sequence that has no binding. */
  record Unbound() implements Stroke {}

  private static final String ESC = "\033";

  /** Makes the terminal mark pasted text, so that a Tab in it is inserted and completes nothing. */
  static final String BRACKETED_PASTE_ON = ESC + "[?2004h";

  static final String BRACKETED_PASTE_OFF = ESC + "[?2004l";

  /** The rest of an escape sequence comes at once; a lone Escape has none. */
  private static final long SEQUENCE_GAP_MS = 100;

  private static final int MAX_SEQUENCE_CHARS = 16;

  /** The escape sequences of F1 to F9, as xterm, the Linux console and rxvt send them. */
  private static final List<String> FUNCTION_KEYS =
      List.of(
          "OP [[A [11~",
          "OQ [[B [12~",
          "OR [[C [13~",
          "OS [[D [14~",
          "[15~ [[E",
          "[17~",
          "[18~",
          "[19~",
          "[20~");

  private static final Map<Key, String> ESCAPED_KEYS =
      ImmutableMap.<Key, String>builder()
          .put(Key.LEFT, "[D OD")
          .put(Key.RIGHT, "[C OC")
          .put(Key.UP, "[A OA")
          .put(Key.DOWN, "[B OB")
          .put(Key.WORD_LEFT, "b [1;5D [1;3D")
          .put(Key.WORD_RIGHT, "f [1;5C [1;3C")
          .put(Key.HOME, "[H OH [1~ [7~")
          .put(Key.END, "[F OF [4~ [8~")
          .put(Key.DELETE, "[3~")
          .put(Key.DELETE_WORD, "\177")
          .put(Key.PAGE_UP, "[5~")
          .put(Key.PAGE_DOWN, "[6~")
          .put(Key.NEXT_UNREAD, "n N")
          .put(Key.MONITOR, "0 [21~")
          .put(Key.HEARD, "h H [24~")
          .buildOrThrow();

  /** The letters that go with Ctrl; M is CR, J is LF, I is Tab and ? is DEL. */
  private static final Map<Key, String> CONTROL_KEYS =
      ImmutableMap.<Key, String>builder()
          .put(Key.ENTER, "MJ")
          .put(Key.TAB, "I")
          .put(Key.LEFT, "B")
          .put(Key.RIGHT, "F")
          .put(Key.UP, "P")
          .put(Key.DOWN, "N")
          .put(Key.HOME, "A")
          .put(Key.END, "E")
          .put(Key.BACKSPACE, "H?")
          .put(Key.DELETE_WORD, "W")
          .put(Key.DELETE_TO_START, "U")
          .put(Key.DELETE_TO_END, "K")
          .put(Key.INTERRUPT, "C")
          .put(Key.END_OF_INPUT, "D")
          .buildOrThrow();

  private final NonBlockingReader reader;
  private final Map<String, Stroke> strokes = new HashMap<>();
  private int previous;
  private boolean pasting;

  KeyReader(NonBlockingReader reader) {
    this.reader = reader;
    CONTROL_KEYS.forEach(
        (key, letters) ->
            letters
                .chars()
                .forEach(c -> strokes.put(Character.toString(c ^ 0x40), new Pressed(key))));
    strokes.put("\f", new Redraw());
    ESCAPED_KEYS.forEach((key, sequences) -> bindEscaped(sequences, new Pressed(key)));
    for (int number = 1; number <= FUNCTION_KEYS.size(); number++) {
      bindEscaped(number + " " + FUNCTION_KEYS.get(number - 1), new ChannelKey(number));
    }
  }

  private void bindEscaped(String sequences, Stroke stroke) {
    Splitter.on(' ').split(sequences).forEach(sequence -> strokes.put(ESC + sequence, stroke));
  }

  /** Empty if nothing is pressed in that time. */
  Optional<Stroke> read(Duration timeout) throws IOException {
    int c = reader.read(Math.max(1, timeout.toMillis()));
    if (c == NonBlockingReader.EOF) {
      throw new EOFException("the terminal is gone");
    } else if (c < 0) {
      return Optional.empty();
    }
    // Pasted text may end its lines with CR LF, which must count as one Enter.
    boolean lfAfterCr = c == '\n' && previous == '\r';
    previous = c;
    String pressed = c == ESC.charAt(0) ? readSequence() : lfAfterCr ? "" : Character.toString(c);
    pasting = pressed.equals(ESC + "[200~") || (pasting && !pressed.equals(ESC + "[201~"));
    return Optional.of(
        Character.isISOControl(c) && !(pasting && c == '\t')
            ? strokes.getOrDefault(pressed, new Unbound())
            : new Typed(pressed));
  }

  /**
   * Reads a whole escape sequence even if it is unknown, so that its tail is not taken for typing.
   */
  private String readSequence() throws IOException {
    StringBuilder sequence = new StringBuilder();
    while (sequence.length() < MAX_SEQUENCE_CHARS
        && sequence.toString().matches("|O|\\[\\[|\\[[ -?]*")) {
      int c = reader.read(SEQUENCE_GAP_MS);
      if (c < 0) {
        break;
      }
      sequence.append((char) c);
    }
    return ESC + sequence;
  }
}
