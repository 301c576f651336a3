package org.hostbin.terminal;

import java.time.Clock;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.hostbin.data.Encoding;
import org.hostbin.link.Callsign;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.hostmode.TncProfile;

/** An operator at the terminal, on the virtual clock, who sees the screen as text. */
final class TestOperator {
  final TestStation site;
  final TerminalSession sitting;
  int columns = 80;
  int rows = 24;
  boolean acceptsAutomatically;

  private final KeyBindings keyboard;

  TestOperator(Air air) {
    site = air.site("N0CALL-1");
    site.profile = site.profile.withSetup(List.of(TncProfile.MONITOR_ALL));
    sitting =
        new TerminalSession(
            new TerminalSettings(
                List.of("Welcome."),
                call -> call.equals(Callsign.tryParse("N0CALL-4")) ? Encoding.CP437 : Encoding.UTF8,
                (call, bytes) -> acceptsAutomatically,
                3,
                site.host.folder.getFileSystem()::getPath,
                Clock.fixed(Content.DATE, ZoneOffset.UTC)));
    sitting.use(
        site.start(
            site.host.settings(Option.ANSWERS_CALLS, Option.REOPENS_TNC), sitting.listener()));
    keyboard = new KeyBindings(sitting.screens, sitting.completer(), sitting::enter);
    air.waitSeconds(5);
  }

  TestOperator type(String text) {
    keyboard.type(text);
    return this;
  }

  TestOperator press(Key... keys) {
    Stream.of(keys).forEach(key -> keyboard.press(key, rows));
    return this;
  }

  void enter(String line) {
    type(line).press(Key.ENTER);
  }

  ScreenLayout picture(boolean coloured) {
    return ScreenLayout.of(sitting.screens, keyboard, columns, rows, new Palette(coloured));
  }

  List<String> screen() {
    return picture(true).rows().stream().map(row -> row.toString().stripTrailing()).toList();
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
