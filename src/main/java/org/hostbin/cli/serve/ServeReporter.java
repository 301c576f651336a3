package org.hostbin.cli.serve;

import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.cli.transfer.TransferReporter;
import org.hostbin.serve.LogEntry;
import org.hostbin.web.RecentLog;

/** Writes each log entry of the unattended station to standard output and to the logbook. */
final class ServeReporter {
  final RecentLog recent = new RecentLog();

  private final Output output;
  private final Logbook logbook;
  private final InstantSource wallClock;

  ServeReporter(Output output, Logbook logbook, InstantSource wallClock) {
    this.output = output;
    this.logbook = logbook;
    this.wallClock = wallClock;
  }

  /** Lets {@link #recent} begin with what earlier runs have logged. */
  void readLogbook() {
    logbook.files().forEach(recent::read);
  }

  void report(LogEntry entry) {
    if (entry instanceof LogEntry.Ready ready) {
      write(
          JsonLine.event("ready").with("mycall", ready.mycall()),
          "Serving as " + ready.mycall() + ". Ctrl-C stops.");
    } else if (entry instanceof LogEntry.Connected link) {
      write(
          JsonLine.event("connected").with("peer", link.peer()).with("outgoing", link.weCalled()),
          link.peer() + (link.weCalled() ? " has answered." : " has called."));
    } else if (entry instanceof LogEntry.Disconnected end) {
      write(
          JsonLine.event("disconnected").with("peer", end.peer()).with("reason", end.reason()),
          end.peer() + ": " + end.reason().replaceFirst("\\.?$", "."));
    } else if (entry instanceof LogEntry.Line line) {
      write(
          JsonLine.event(line.isCommand() ? "command" : "text")
              .with("peer", line.peer())
              .with("text", line.text()),
          line.peer() + "> " + line.text());
    } else if (entry instanceof LogEntry.File file) {
      JsonLine json = JsonLine.event("file").with("peer", file.peer()).with("sent", file.sent());
      write(
          TransferReporter.describe(json, file.result(), file.airBytes()),
          file.peer() + ": " + file.result().inWords(file.sent()));
    } else if (entry instanceof LogEntry.Notice notice) {
      write(JsonLine.event("notice").with("text", notice.message()), notice.message());
    }
  }

  private void write(JsonLine json, String text) {
    String time = wallClock.instant().truncatedTo(ChronoUnit.SECONDS).toString();
    logbook.add(json.with("time", time));
    recent.add(json.toString());
    output.json(json);
    output.result(time + " " + text);
  }
}
