package org.hostbin.tnc.builtin;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.function.IntSupplier;
import org.hostbin.base.Scheduler;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.tnc.ax25.Frame;
import org.hostbin.tnc.hostmode.wire.Reply;

/**
 * The commands that concern a whole TNC and do more than set a number. The built-in TNC and the
 * link layer on a KISS modem both have them.
 *
 * <pre>
 * C   the path of unconnected frames
 * K   time stamps, date and time
 * M   which frames to monitor
 * U   connect text
 * V   version
 * Y   most links at a time, beyond which callers are refused
 * </pre>
 */
public final class CommonCommands {
  public static final String VERSION = "hostbin built-in TNC";

  private final int channels;
  private final IntSupplier linkCount;
  private final Scheduler clock;
  private int maxLinks;

  /** Set by {@code K}: 0 no time stamps, 1 on status messages, 2 on monitored frames too. */
  private int timeStampMode;

  private String monitorMode = "N";
  private Route unprotoRoute = Route.to(new Callsign("CQ", 0));

  public CommonCommands(int channels, IntSupplier linkCount, Scheduler clock) {
    this.channels = channels;
    this.linkCount = linkCount;
    this.clock = clock;
    maxLinks = Math.min(10, channels);
  }

  public int maxLinks() {
    return maxLinks;
  }

  public String monitorMode() {
    return monitorMode;
  }

  Route unprotoRoute() {
    return unprotoRoute;
  }

  String stamped(String status) {
    return status + (timeStampMode >= 1 ? " - " + timeOfDay() : "");
  }

  public String monitorHeader(Frame frame) {
    return timeStampMode == 2 ? stamped(FrameMonitor.header(frame)) : FrameMonitor.header(frame);
  }

  public Reply execute(CommandText command) {
    return switch (command.name()) {
      case "" -> command.done();
      case "C" -> command.queryOrSet(unprotoRoute, Route::tryParse, route -> unprotoRoute = route);
      case "K" -> setClock(command);
      case "M" -> setMonitor(command);
      // There is no connect text, so it cannot be switched on.
      case "U" ->
          command.number() == 0
              ? command.queryOrSet(0, 0, 0, off -> {})
              : command.refuse("NO MESSAGE AVAILABLE");
      case "V" -> command.answer(VERSION);
      case "Y" ->
          command.queryOrSet(
              maxLinks + " (" + linkCount.getAsInt() + ")", 0, channels, limit -> maxLinks = limit);
      default -> command.unknown();
    };
  }

  private Reply setMonitor(CommandText command) {
    String letters = Ascii.toUpperCase(command.argument()).replace(" ", "");
    if (command.isQuery()) {
      return command.answer(monitorMode);
    } else if (!letters.matches("[NIUSC]{1,5}")) {
      return command.refuse("INVALID PARAMETER");
    }
    monitorMode = letters;
    return command.done();
  }

  /**
   * {@code K} selects time stamps, but hosts also set the date and time with it. Those are accepted
   * and ignored.
   */
  private Reply setClock(CommandText command) {
    return command.argument().matches("\\d+[:./].*")
        ? command.done()
        : command.queryOrSet(timeStampMode + " " + timeOfDay(), 0, 2, mode -> timeStampMode = mode);
  }

  /** There is no calendar; the clock shows the time since the TNC started. */
  private String timeOfDay() {
    Duration uptime = clock.now();
    return "00/00/00 %02d:%02d:%02d"
        .formatted(uptime.toHoursPart(), uptime.toMinutesPart(), uptime.toSecondsPart());
  }
}
