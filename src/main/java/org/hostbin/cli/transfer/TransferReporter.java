package org.hostbin.cli.transfer;

import com.google.common.base.Ascii;
import java.time.Duration;
import org.hostbin.base.Alarm;
import org.hostbin.base.LineBuffer;
import org.hostbin.base.Scheduler;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.cli.output.ProgressText;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.live.ProgressMeter;
import org.hostbin.radio.Progress;
import org.hostbin.station.StationEvent;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/** Tells the operator, in words or JSON, what a job is doing. It runs on the station's thread. */
public final class TransferReporter {
  private static final Duration BAR_INTERVAL = Duration.ofMillis(200);
  private static final Duration JSON_INTERVAL = Duration.ofSeconds(1);
  private static final Duration LINE_INTERVAL = Duration.ofSeconds(30);

  private static final Duration PROMPT_DELAY = Duration.ofMillis(150);

  /** How long the start of any other line waits for the frame with its end. */
  private static final Duration LINE_DELAY = Duration.ofSeconds(4);

  private final Output output;
  private final ProgressMeter meter;
  private final boolean sending;
  private final boolean waitsForCaller;
  private final LineBuffer text = new LineBuffer();
  private final Alarm promptDelay;
  private @Nullable Progress shown;

  TransferReporter(Output output, Scheduler clock, boolean sending, boolean waitsForCaller) {
    this.output = output;
    meter = new ProgressMeter(clock);
    this.sending = sending;
    this.waitsForCaller = waitsForCaller;
    promptDelay = new Alarm(clock);
  }

  void report(StationEvent event) {
    if (event instanceof StationEvent.Ready ready) {
      output.json(JsonLine.event("ready").with("mycall", ready.mycall()));
      if (waitsForCaller && !output.isJson()) {
        output.note("Waiting for a call to " + ready.mycall() + ". Ctrl-C stops.");
      }
    } else if (event instanceof StationEvent.Calling calling) {
      String peer = calling.route().destination().toString();
      tell(JsonLine.event("calling").with("peer", peer), "Calling " + calling.route() + ".");
    } else if (event instanceof StationEvent.Connected connected) {
      String peer = connected.peer();
      tell(JsonLine.event("connected").with("peer", peer), "Connected (" + peer + ").");
    } else if (event instanceof StationEvent.Disconnected end) {
      showText(end.peer(), text.takeUnfinished());
      tell(
          JsonLine.event("disconnected").with("peer", end.peer()).with("reason", end.reason()),
          "Link ended (" + end.peer() + "): " + end.reason().replaceFirst("\\.?$", "."));
    } else if (event instanceof StationEvent.Retrying retry) {
      long seconds = retry.pause().toSeconds();
      tell(
          JsonLine.event("retry").with("retry", retry.retry()).with("pause_seconds", seconds),
          "Calling again in "
              + seconds
              + " s (retry "
              + retry.retry()
              + " of "
              + retry.retries()
              + ").");
    } else if (event instanceof StationEvent.Notice notice) {
      notice(notice.message());
    } else if (event instanceof StationEvent.Fault fault) {
      notice(fault.message());
    } else if (event instanceof StationEvent.OnLink onLink) {
      report(onLink.peer(), onLink.event());
    }
  }

  private void report(String peer, TransferEvent event) {
    if (event instanceof TransferEvent.Said said) {
      text.add(said.text()).forEach(line -> showText(peer, line));
      boolean likePrompt = text.unfinished().latin1().matches(".*[>:?] ?");
      promptDelay.set(
          likePrompt ? PROMPT_DELAY : LINE_DELAY, () -> showText(peer, text.takeUnfinished()));
    } else if (event instanceof TransferEvent.Chat chat) {
      showWords("chat", peer, chat.line());
    } else if (event instanceof TransferEvent.Notice notice) {
      notice(notice.message());
    } else if (event instanceof TransferEvent.Started started) {
      start(peer, started);
    } else if (event instanceof TransferEvent.Progress progress && shown != null) {
      advance(shown, meter.at(progress.position()).orElseThrow());
    } else if (event instanceof TransferEvent.Finished finished) {
      finish(peer, finished.result());
    }
  }

  void notice(String message) {
    output.warn(message);
  }

  private void showText(String peer, Bytes line) {
    if (!line.latin1().isBlank()) {
      showWords("text", peer, line);
    }
  }

  private void showWords(String kind, String peer, Bytes line) {
    String words = Text.decode(line);
    tell(JsonLine.event(kind).with("peer", peer).with("text", words), peer + "> " + words);
  }

  private void start(String peer, TransferEvent.Started started) {
    long offset = started.offset();
    shown = meter.start(started, sending);
    tell(
        JsonLine.event("start")
            .with("peer", peer)
            .with("name", started.name())
            .with("bytes", started.length())
            .with("resumed_from", offset),
        (sending ? "Sending " : "Receiving ")
            + started.name()
            + (started.length() < 0 ? "" : " (" + started.length() + " bytes)")
            + (offset > 0 && offset < started.length()
                ? ", resuming at byte " + offset + "."
                : "."));
    if (output.hasStatusLine()) {
      output.status(ProgressText.bar(shown));
    }
  }

  private void advance(Progress last, Progress now) {
    Duration interval =
        output.isJson() ? JSON_INTERVAL : output.hasStatusLine() ? BAR_INTERVAL : LINE_INTERVAL;
    boolean due = now.elapsed().minus(last.elapsed()).compareTo(interval) >= 0;
    if (now.position() <= last.position() || (!due && now.percent() / 25 == last.percent() / 25)) {
      return;
    }
    shown = now;
    if (output.hasStatusLine()) {
      output.status(ProgressText.bar(now));
    } else {
      tell(
          JsonLine.event("progress")
              .with("name", now.name())
              .with("bytes", now.length())
              .with("position", now.position())
              .with("bytes_per_second", now.bytesPerSecond())
              .with("seconds_left", now.timeLeft().orElse(Duration.ZERO).toSeconds()),
          ProgressText.line(now));
    }
  }

  private void finish(String peer, TransferResult result) {
    shown = null;
    output.status("");
    output.json(describe(JsonLine.event("file").with("peer", peer), result));
    if (result.outcome().isComplete()) {
      output.result(result.inWords(sending));
    } else if (!output.isJson()) {
      output.note(result.inWords(sending));
    }
  }

  static String nameOf(TransferResult result) {
    return result.name().isEmpty() ? "A file without a name" : result.name();
  }

  public static JsonLine describe(JsonLine json, TransferResult result) {
    return json.with("name", result.name())
        .with("bytes", result.length())
        .with("resumed_from", result.offset())
        .with("position", result.position())
        .with("outcome", Ascii.toLowerCase(result.outcome().name()))
        .with("detail", result.detail());
  }

  private void tell(JsonLine json, String words) {
    if (output.isJson()) {
      output.json(json);
    } else {
      output.note(words);
    }
  }
}
