package org.hostbin.cli.serve;

import java.nio.file.Path;
import java.time.InstantSource;
import org.hostbin.cli.output.Output;
import org.hostbin.files.DownloadFolder;
import org.hostbin.serve.LogEntry;
import org.hostbin.web.RecentLog;

/** Lets tests of other packages log as {@code serve} does. */
public final class TestReporter {
  private final ServeReporter reporter;

  public TestReporter(Output output, Path dir) {
    Logbook logbook = new Logbook(dir.resolve(DownloadFolder.LOG), output::warn);
    reporter = new ServeReporter(output, logbook, InstantSource.system());
    reporter.readLogbook();
  }

  public void report(LogEntry entry) {
    reporter.report(entry);
  }

  public RecentLog recent() {
    return reporter.recent;
  }
}
