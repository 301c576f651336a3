package org.hostbin.terminal;

import java.time.Clock;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.hostbin.data.Encoding;
import org.hostbin.link.Callsign;
import org.hostbin.settings.Sizes;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.hostmode.TncProfile;

/** An operator at the terminal, on the virtual clock, who sees the screen as text. */
final class TestOperator {
  final TestStation station;
  final TerminalSession session;
  int columns = 80;
  int rows = 24;
  boolean acceptsAutomatically;

  private final KeyBindings bindings;

  TestOperator(Air air) {
    station = air.station("N0CALL-1");
    station.profile = station.profile.withSetup(List.of(TncProfile.MONITOR_ALL));
    session =
        new TerminalSession(
            new TerminalSettings(
                List.of("Welcome."),
                call -> call.equals(Callsign.tryParse("N0CALL-4")) ? Encoding.CP437 : Encoding.UTF8,
                (call, bytes) -> acceptsAutomatically,
                3,
                station.host.folder.getFileSystem()::getPath,
                (limit, protocol) -> Sizes.parse(limit),
                Clock.fixed(Content.DATE, ZoneOffset.UTC)));
    session.attach(
        station.start(
            station.host.settings(Option.ANSWERS_CALLS, Option.REOPENS_TNC), session.listener()));
    bindings = new KeyBindings(session.screens, session.completer(), session::enter);
    air.waitSeconds(5);
  }

  TestOperator type(String text) {
    bindings.type(text);
    return this;
  }

  TestOperator press(Key... keys) {
    Stream.of(keys).forEach(key -> bindings.press(key, rows));
    return this;
  }

  void enter(String line) {
    type(line).press(Key.ENTER);
  }

  ScreenLayout layout(boolean coloured) {
    return ScreenLayout.of(session.screens, bindings, columns, rows, new Palette(coloured));
  }

  List<String> screen() {
    return layout(true).rows().stream().map(row -> row.toString().stripTrailing()).toList();
  }

  /** The rows between the channel bar and the status line, without the empty ones at the end. */
  List<String> text() {
    return String.join("\n", screen().subList(1, rows - 2)).stripTrailing().lines().toList();
  }

  String bar() {
    return screen().get(0);
  }

  String status() {
    return screen().get(rows - 2);
  }

  String input() {
    return screen().get(rows - 1);
  }
}
