package org.hostbin.terminal;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.data.Text;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Progress;

/** The rows that frame the text: the channel bar, the transfers and the status line. */
final class StatusBars {
  private static final int NAME_COLUMNS = 18;
  private static final int PROGRESS_TEXT_COLUMNS = 27;

  /** One entry in the channel bar. */
  record Tab(String text, TabState state) {}

  enum TabState {
    SELECTED,
    /** Not selected, and has unread text or a file on offer. */
    NEEDS_ATTENTION,
    NORMAL
  }

  private StatusBars() {}

  /**
   * The entries of the channel bar. If they do not fit, the callsigns are dropped first, and then
   * the entries furthest from the selected one.
   */
  static List<Tab> tabs(Screens screens, int columns) {
    List<Tab> tabs = tabs(screens, true);
    tabs = width(tabs) > columns ? tabs(screens, false) : tabs;
    while (width(tabs) > columns && tabs.size() > 1) {
      int selectedIndex = Iterables.indexOf(tabs, tab -> tab.state() == TabState.SELECTED);
      tabs.remove(selectedIndex > tabs.size() / 2 ? 0 : tabs.size() - 1);
    }
    return tabs;
  }

  private static List<Tab> tabs(Screens screens, boolean allNames) {
    List<Tab> tabs = new ArrayList<>();
    for (Channel channel : screens.channels) {
      boolean selected = screens.view == Screens.View.CHANNEL && channel.equals(screens.current());
      String name = channel.connection == null ? " -" : " " + channel.peerName();
      String mark = channel.offer != null ? "?" : channel.unread ? "*" : "";
      tabs.add(
          tab(
              channel.number + (allNames || selected ? name : "") + mark,
              selected,
              !mark.isEmpty()));
    }
    tabs.add(tab(allNames ? "F10 Monitor" : "Mon", screens.view == Screens.View.MONITOR, false));
    tabs.add(tab(allNames ? "F12 Heard" : "Heard", screens.view == Screens.View.HEARD, false));
    return tabs;
  }

  private static Tab tab(String label, boolean selected, boolean marked) {
    if (selected) {
      return new Tab("[" + label + "]", TabState.SELECTED);
    }
    return new Tab(" " + label + " ", marked ? TabState.NEEDS_ATTENTION : TabState.NORMAL);
  }

  private static int width(List<Tab> tabs) {
    return tabs.stream().mapToInt(tab -> tab.text().length()).sum();
  }

  /** A row for each offer and each running transfer, the current channel's first. */
  static List<String> transfers(Screens screens, int columns) {
    List<String> rows = new ArrayList<>();
    for (Channel channel : screens.channels) {
      int position = channel.equals(screens.current()) ? 0 : rows.size();
      if (channel.offer != null) {
        rows.add(
            position,
            channel.number
                + " /accept or /reject "
                + Text.printable(TransferText.of(channel.offer)));
      } else if (channel.progress != null) {
        rows.add(position, bar(channel.number, channel.progress, columns));
      }
    }
    return rows;
  }

  private static String bar(int channel, Progress progress, int columns) {
    String name = Columns.fit(Text.printable(progress.name()), Math.min(NAME_COLUMNS, columns / 4));
    String start = channel + (progress.sending() ? " -> " : " <- ") + name;
    int width = Math.max(0, columns - Columns.of(start) - PROGRESS_TEXT_COLUMNS - " [] ".length());
    int filled = progress.percent() * width / 100;
    String bar =
        progress.length() < 0 ? "" : " [" + "#".repeat(filled) + "-".repeat(width - filled) + "]";
    return start + bar + " " + TransferText.ofProgress(progress);
  }

  static String status(Screens screens) {
    Channel channel = screens.current();
    Scrollback scrollback = screens.view == Screens.View.MONITOR ? screens.monitor : channel.text;
    List<String> parts = new ArrayList<>(List.of(screens.mycall));
    if (scrollback.linesBelow() > 0) {
      parts.add(scrollback.linesBelow() + " more: PgDn");
    }
    if (!screens.tncFailure.isEmpty()) {
      parts.add("NO TNC");
      parts.add("/help");
    } else if (channel.connection == null) {
      parts.add("not connected");
      parts.add("/help");
    } else {
      parts.addAll(ofLink(channel, channel.connection.status()));
    }
    if (channel.log != null) {
      parts.add("logging");
    }
    return " " + String.join(" | ", parts);
  }

  private static List<String> ofLink(Channel channel, Connection.Status status) {
    String state = Ascii.toLowerCase(status.state().name());
    List<String> parts = new ArrayList<>(List.of(state + " " + channel.peerName()));
    if (channel.linesHeld > 0) {
      parts.add(TransferText.count(channel.linesHeld, "line") + " HELD");
    }
    parts.add("queued " + status.queuedFrames());
    parts.add("retries " + status.retries());
    parts.add(channel.encoding().label());
    return parts;
  }
}
