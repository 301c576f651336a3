package org.hostbin.terminal;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.hostbin.data.Text;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;

/**
 * The rows of the split screen at one moment, ready to be drawn.
 *
 * @param cursor the cursor's column in the last row
 */
record ScreenLayout(List<AttributedString> rows, int cursor) {
  private static final String PROMPT = "> ";

  /** The channel bar, the status line and the input line. */
  private static final int FIXED_ROWS = 3;

  /** The caller holds the lock on {@code screens}. */
  static ScreenLayout of(
      Screens screens, KeyBindings bindings, int columns, int height, Palette palette) {
    int freeRows = Math.max(0, height - FIXED_ROWS);
    List<AttributedString> extraRows =
        transferOrCompletionRows(screens, bindings, columns, freeRows / 2, palette);
    List<AttributedString> rows = new ArrayList<>(List.of(channelBar(screens, columns, palette)));
    rows.addAll(text(screens, columns, freeRows - extraRows.size(), palette));
    rows.addAll(extraRows);
    rows.add(new AttributedString(Columns.fit(StatusBars.status(screens), columns), palette.bar()));

    // The last column stays free: writing there makes some terminals scroll.
    int width = Math.max(0, columns - PROMPT.length() - 1);
    String before = Columns.tail(Text.printable(bindings.input.beforeCursor()), width);
    String after = Text.printable(bindings.input.afterCursor());
    rows.add(new AttributedString(Columns.head(PROMPT + before + after, columns - 1)));
    return new ScreenLayout(
        rows.subList(Math.max(0, rows.size() - height), rows.size()),
        Math.min(columns - 1, PROMPT.length() + Columns.of(before)));
  }

  private static AttributedString channelBar(Screens screens, int columns, Palette palette) {
    AttributedStringBuilder bar = new AttributedStringBuilder();
    StatusBars.tabs(screens, columns).forEach(tab -> bar.append(tab.text(), palette.of(tab)));
    bar.append(" ".repeat(columns), palette.bar());
    return bar.columnSubSequence(0, columns);
  }

  private static List<AttributedString> transferOrCompletionRows(
      Screens screens, KeyBindings bindings, int columns, int maxRows, Palette palette) {
    List<String> rows =
        bindings.candidates.isEmpty()
            ? StatusBars.transfers(screens, columns)
            : Columns.wrap(Text.printable(String.join("  ", bindings.candidates)), columns);
    Stream<String> shown =
        rows.size() <= maxRows
            ? rows.stream()
            : Stream.concat(rows.stream().limit(Math.max(0, maxRows - 1)), Stream.of("and more"))
                .limit(maxRows);
    return shown
        .map(row -> new AttributedString(Columns.head(row, columns), palette.transfer()))
        .toList();
  }

  /** Exactly {@code height} rows. Text fills the screen from the top, and then scrolls. */
  private static List<AttributedString> text(
      Screens screens, int columns, int height, Palette palette) {
    List<Line> newestFirst =
        switch (screens.view) {
          case CHANNEL -> screens.current().text.visibleNewestFirst(height);
          case MONITOR -> screens.monitor.visibleNewestFirst(height);
          case HEARD ->
              Lists.reverse(
                  screens.heard.table().stream()
                      .limit(height)
                      .map(row -> new Line(Line.Kind.PLAIN, row))
                      .toList());
        };
    List<AttributedString> rows = new ArrayList<>();
    for (Line line : Lists.reverse(newestFirst)) {
      Columns.wrap(line.marked(), columns)
          .forEach(row -> rows.add(new AttributedString(row, palette.of(line.kind()))));
    }
    rows.subList(0, Math.max(0, rows.size() - height)).clear();
    rows.addAll(Collections.nCopies(height - rows.size(), AttributedString.EMPTY));
    return rows;
  }
}
