package org.hostbin.terminal;

import java.io.IOError;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.Display;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.Signals;

/** The split screen, on the terminal's alternate screen so that the shell's own is kept. */
final class FullScreenDisplay extends TerminalDisplay {
  /** How often the screen is redrawn while no key is pressed. */
  private static final Duration REFRESH_INTERVAL = Duration.ofMillis(100);

  private final Terminal terminal;
  private final Palette palette;
  private final Display jlineDisplay;
  private final AtomicBoolean restored = new AtomicBoolean();
  private volatile boolean resized = true;
  private int columns;
  private int rows;

  private FullScreenDisplay(Terminal terminal, Palette palette) {
    this.terminal = terminal;
    this.palette = palette;
    jlineDisplay = new Display(terminal, true);
  }

  static Optional<TerminalDisplay> open(Palette palette) {
    try {
      Terminal terminal =
          TerminalBuilder.builder()
              .systemOutput(TerminalBuilder.SystemOutput.SysOut)
              .dumb(false)
              .ffm(false)
              .graphemeCluster(false)
              .nativeSignals(false)
              .build();
      if (terminal.getStringCapability(Capability.cursor_address) != null) {
        return Optional.of(new FullScreenDisplay(terminal, palette));
      }
      terminal.close();
      return Optional.empty();
    } catch (IOException | IllegalStateException noTerminal) {
      return Optional.empty();
    }
  }

  @Override
  void run(TerminalSession session) throws IOException {
    Attributes original = terminal.enterRawMode();
    Thread onExit = new Thread(() -> restore(original));
    Runtime.getRuntime().addShutdownHook(onExit);
    try {
      Attributes raw = terminal.getAttributes();
      raw.setLocalFlag(Attributes.LocalFlag.ISIG, false);
      terminal.setAttributes(raw);
      Signals.register("WINCH", () -> resized = true);
      terminal.handle(Terminal.Signal.WINCH, signal -> resized = true);
      terminal.puts(Capability.enter_ca_mode);
      terminal.writer().print(KeyReader.BRACKETED_PASTE_ON);
      interact(session);
    } finally {
      restore(original);
      Runtime.getRuntime().removeShutdownHook(onExit);
    }
  }

  private void interact(TerminalSession session) throws IOException {
    Screens screens = session.screens;
    KeyBindings bindings = new KeyBindings(screens, session.completer(), session::enter);
    KeyReader keys = new KeyReader(terminal.reader());
    while (!session.isOver()) {
      draw(screens, bindings);
      // A paste is taken whole before the screen is drawn again.
      for (Optional<KeyReader.Stroke> stroke = keys.read(REFRESH_INTERVAL);
          stroke.isPresent() && !session.isOver();
          stroke = keys.read(Duration.ZERO)) {
        synchronized (screens) {
          apply(stroke.get(), screens, bindings);
        }
      }
    }
  }

  private void apply(KeyReader.Stroke stroke, Screens screens, KeyBindings bindings) {
    if (stroke instanceof KeyReader.Typed typed) {
      bindings.type(typed.text());
    } else if (stroke instanceof KeyReader.Pressed pressed) {
      bindings.press(pressed.key(), rows);
    } else if (stroke instanceof KeyReader.ChannelKey key) {
      screens.show(screens.channel(key.number()));
    } else if (stroke instanceof KeyReader.Redraw) {
      resized = true;
    }
  }

  private void draw(Screens screens, KeyBindings bindings) {
    if (resized) {
      resized = false;
      // A serial console often reports no size at all.
      Size size = terminal.getSize();
      columns = size.getColumns() > 0 ? size.getColumns() : 80;
      rows = size.getRows() > 0 ? size.getRows() : 24;
      jlineDisplay.clear();
      jlineDisplay.resize(Size.of(columns, rows));
    }
    ScreenLayout layout;
    synchronized (screens) {
      layout = ScreenLayout.of(screens, bindings, columns, rows, palette);
    }
    int cursor = (layout.rows().size() - 1) * (columns + 1) + layout.cursor();
    jlineDisplay.update(new ArrayList<>(layout.rows()), cursor);
  }

  private void restore(Attributes original) {
    if (restored.getAndSet(true)) {
      return;
    }
    try (terminal) {
      terminal.writer().print(KeyReader.BRACKETED_PASTE_OFF);
      terminal.puts(Capability.exit_attribute_mode);
      if (!terminal.puts(Capability.exit_ca_mode)) {
        terminal.writer().println();
      }
      terminal.flush();
      terminal.setAttributes(original);
    } catch (IOException | IOError gone) {
      // A terminal that has hung up needs no restoring.
    }
  }
}
