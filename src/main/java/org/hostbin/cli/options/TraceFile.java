package org.hostbin.cli.options;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;

/** Appends trace lines on a thread of its own, so that a slow disk cannot delay the TNC. */
public final class TraceFile implements Consumer<String>, AutoCloseable {
  private static final int MAX_WAITING_LINES = 10_000;

  private final PrintWriter writer;
  private final Runnable onFailure;
  private final AtomicBoolean linesDropped = new AtomicBoolean();
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING_LINES),
          new ThreadFactoryBuilder().setNameFormat("trace").setDaemon(true).build(),
          (task, executor) -> linesDropped.set(true));

  public TraceFile(Path file, Consumer<String> warnings) {
    try {
      writer =
          new PrintWriter(
              Files.newBufferedWriter(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
    } catch (IOException failure) {
      throw new CommandFailure(ExitStatus.USAGE, "cannot write the trace to " + file, failure);
    }
    onFailure =
        () -> warnings.accept("The trace in " + file + " is incomplete: writing it failed.");
  }

  @Override
  public void accept(String line) {
    thread.execute(
        () -> {
          if (linesDropped.getAndSet(false)) {
            writer.print("# Lines are missing near here; the disk was too slow.\n");
          }
          writer.print(line + "\n");
          if (thread.getQueue().isEmpty()) {
            writer.flush();
          }
        });
  }

  @Override
  public void close() {
    thread.shutdown();
    boolean drained =
        Uninterruptibles.awaitTerminationUninterruptibly(thread, Duration.ofSeconds(5));
    if (!drained || writer.checkError()) {
      onFailure.run();
    }
    if (drained) {
      writer.close();
    }
  }
}
