package org.hostbin.cli.transfer;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.Map;
import org.hostbin.base.Alarm;
import org.hostbin.base.LineBuffer;
import org.hostbin.base.Scheduler;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.cli.output.ProgressText;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.support.PeerNames;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.radio.Redial;
import org.hostbin.radio.Tnc;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/** Tells the operator, in words or JSON, what a job is doing. It runs on the station's thread. */
public final class TransferReporter implements Listener {
  /** How the job gets its link, which decides what is said when the TNC is ready. */
  enum Role {
    CALLS,
    ANSWERS,
    DIRECT
  }

  private static final Duration BAR_INTERVAL = Duration.ofMillis(200);
  private static final Duration JSON_INTERVAL = Duration.ofSeconds(1);
  private static final Duration LINE_INTERVAL = Duration.ofSeconds(30);

  /** How long an unfinished line that looks like a prompt waits before it is shown. */
  private static final Duration PROMPT_DELAY = Duration.ofMillis(150);

  /** How long any other unfinished line waits for the frame with its end before it is shown. */
  private static final Duration LINE_DELAY = Duration.ofSeconds(4);

  private final Output output;
  private final Role role;
  private final boolean showsMonitor;
  private final boolean showsText;
  private final LineBuffer text = new LineBuffer();
  private final Alarm partialLineTimer;
  private final Map<TransferResult, Long> airBytes;
  private @Nullable Progress lastShown;
  private boolean hasHeldLines;

  /** It notes in {@code airBytes} what each attempt has cost. */
  TransferReporter(
      Output output,
      Scheduler clock,
      Role role,
      boolean showsMonitor,
      boolean showsText,
      Map<TransferResult, Long> airBytes) {
    this.airBytes = airBytes;
    this.showsText = showsText;
    this.output = output;
    this.role = role;
    this.showsMonitor = showsMonitor;
    partialLineTimer = new Alarm(clock);
  }

  @Override
  public void ready(Tnc tnc) {
    if (role != Role.DIRECT) {
      output.json(JsonLine.event("ready").with("mycall", tnc.mycall().toString()));
    }
    if (role == Role.ANSWERS && !output.isJson()) {
      output.note("Waiting for a call to " + tnc.mycall() + ". Ctrl-C stops.");
    }
  }

  @Override
  public void calling(Connection connection) {
    connection
        .route()
        .ifPresent(
            route ->
                report(
                    JsonLine.event("calling").with("peer", peerOf(connection)),
                    "Calling " + route + "."));
  }

  @Override
  public void connected(Connection connection) {
    String peer = peerOf(connection);
    report(JsonLine.event("connected").with("peer", peer), "Connected (" + peer + ").");
  }

  @Override
  public void redialling(Connection connection, Redial redial) {
    ended(connection, redial.end());
    long seconds = redial.pause().toSeconds();
    report(
        JsonLine.event("retry").with("retry", redial.retry()).with("pause_seconds", seconds),
        redial.retry() == 0
            ? "Calling again in %d s.".formatted(seconds)
            : "Calling again in %d s (retry %d of %d)."
                .formatted(seconds, redial.retry(), redial.retries()));
  }

  @Override
  public void ended(Connection connection, LinkEvent.Ended end) {
    String peer = peerOf(connection);
    showText(peer, text.takeUnfinished());
    report(
        JsonLine.event("disconnected").with("peer", peer).with("reason", end.reason()),
        "Link ended (" + peer + "): " + end.reason().replaceFirst("\\.?$", "."));
  }

  @Override
  public void text(Connection connection, Bytes bytes) {
    String peer = peerOf(connection);
    text.add(bytes).forEach(line -> showText(peer, line));
    boolean likePrompt = text.unfinished().latin1().matches(".*[>:?] ?");
    partialLineTimer.set(
        likePrompt ? PROMPT_DELAY : LINE_DELAY, () -> showText(peer, text.takeUnfinished()));
  }

  @Override
  public void chat(Connection connection, Bytes line) {
    showLine("chat", peerOf(connection), line);
  }

  @Override
  public void linesHeld(Connection connection, int count) {
    if (count > 0 && !hasHeldLines) {
      notice("Your line is held until it can be sent without harming the file.");
    }
    hasHeldLines = count > 0;
  }

  @Override
  public void notice(Connection connection, String message) {
    notice(message);
  }

  @Override
  public void notice(String message) {
    output.warn(message);
  }

  @Override
  public void monitored(MonitorFrame frame) {
    if (showsMonitor) {
      output.note("[" + frame.header() + "] " + frame.payload().take(60));
    }
  }

  private static String peerOf(Connection connection) {
    return PeerNames.nameOf(connection.route());
  }

  private void showText(String peer, Bytes line) {
    if (showsText && !line.latin1().isBlank()) {
      showLine("text", peer, line);
    }
  }

  private void showLine(String kind, String peer, Bytes line) {
    String message = Text.decode(line);
    report(JsonLine.event(kind).with("peer", peer).with("text", message), peer + "> " + message);
  }

  @Override
  public void started(Connection connection, Progress started) {
    long offset = started.offset();
    lastShown = started;
    report(
        JsonLine.event("start")
            .with("peer", peerOf(connection))
            .with("name", started.name())
            .with("bytes", started.length())
            .with("resumed_from", offset),
        (started.sending() ? "Sending " : "Receiving ")
            + started.name()
            + (started.length() < 0 ? "" : " (" + started.length() + " bytes)")
            + (offset > 0 && offset < started.length()
                ? ", resuming at byte " + offset + "."
                : "."));
    if (output.hasStatusLine()) {
      output.status(ProgressText.bar(lastShown));
    }
  }

  @Override
  public void progress(Connection connection, Progress progress) {
    Progress last = requireNonNull(lastShown);
    Duration interval =
        output.isJson() ? JSON_INTERVAL : output.hasStatusLine() ? BAR_INTERVAL : LINE_INTERVAL;
    boolean due = progress.elapsed().minus(last.elapsed()).compareTo(interval) >= 0;
    if (progress.position() <= last.position()
        || (!due && progress.percent() / 25 == last.percent() / 25)) {
      return;
    }
    lastShown = progress;
    if (output.hasStatusLine()) {
      output.status(ProgressText.bar(progress));
    } else {
      report(
          JsonLine.event("progress")
              .with("name", progress.name())
              .with("bytes", progress.length())
              .with("position", progress.position())
              .with("bytes_per_second", progress.bytesPerSecond())
              .with("seconds_left", progress.timeLeft().orElse(Duration.ZERO).toSeconds()),
          ProgressText.line(progress));
    }
  }

  /** Prints nothing: the command's final result names the files that were never attempted. */
  @Override
  public void skipped(Connection connection, TransferResult result, boolean sending) {}

  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    lastShown = null;
    output.status("");
    long bytes = connection.airBytes();
    airBytes.put(result, bytes);
    output.json(describe(JsonLine.event("file").with("peer", peerOf(connection)), result, bytes));
    if (result.outcome().isComplete()) {
      output.result(result.inWords(sending));
      if (!output.isJson()) {
        // Not with the result, since scripts read that line from standard output.
        output.note(result.name() + " took " + bytes + " bytes on the air.");
      }
    } else if (!output.isJson()) {
      output.note(result.inWords(sending));
    }
  }

  static String nameOf(TransferResult result) {
    return result.name().isEmpty() ? "A file without a name" : result.name();
  }

  public static JsonLine describe(JsonLine json, TransferResult result, long airBytes) {
    return json.with("name", result.name())
        .with("bytes", result.length())
        .with("resumed_from", result.offset())
        .with("position", result.position())
        .with("air_bytes", airBytes)
        .with("outcome", Ascii.toLowerCase(result.outcome().name()))
        .with("detail", result.detail());
  }

  private void report(JsonLine json, String message) {
    if (output.isJson()) {
      output.json(json);
    } else {
      output.note(message);
    }
  }
}
