package org.hostbin.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.hostbin.base.RealScheduler;
import org.hostbin.base.Scheduler;
import org.hostbin.testing.Await;
import org.hostbin.web.Browser;
import org.hostbin.web.WebAddress;
import org.hostbin.web.WebContext;
import org.hostbin.web.WebServer;

/**
 * Keeps the web page of a {@link Soak} open in Chromium. A browser asks by the real clock, and so
 * only a few times in a simulated day. A second client therefore asks for the state without pause.
 */
final class SoakPage implements AutoCloseable {
  final AtomicLong answers = new AtomicLong();

  private final Queue<Runnable> questions = new ConcurrentLinkedQueue<>();
  private final RealScheduler timers =
      new RealScheduler("web-timers", 1, Throwable::printStackTrace);
  private final Soak soak;
  private final WebServer server;
  private final Browser browser;
  private final CompletableFuture<Void> asking;
  private volatile boolean isOpen = true;

  SoakPage(Soak soak, Path home) throws IOException {
    this.soak = soak;
    WebContext context =
        new WebContext(
            soak.context,
            () -> soak.server.control,
            questions::add,
            soak.reporter.recent,
            List.of(),
            bytes -> Duration.ZERO,
            Long::parseLong,
            false);
    server = WebServer.bind(WebAddress.parse("0"), context, timers);
    server.start();
    answerEveryMinute(soak.air.clock);
    browser = new Browser(home);
    browser.driver.get(server.link());
    asking = CompletableFuture.runAsync(this::askWithoutPause, task -> new Thread(task).start());
  }

  private void answerEveryMinute(Scheduler clock) {
    answerWaiting();
    clock.schedule(Duration.ofMinutes(1), () -> answerEveryMinute(clock));
  }

  private void answerWaiting() {
    for (Runnable next = questions.poll(); next != null; next = questions.poll()) {
      next.run();
    }
  }

  private void askWithoutPause() {
    while (isOpen) {
      try (InputStream state = URI.create(server.link() + "api/state").toURL().openStream()) {
        assertThat(state).asString(UTF_8).contains("N0CALL");
        answers.incrementAndGet();
      } catch (IOException failure) {
        throw new AssertionError(failure);
      }
    }
  }

  /** Fails unless every request was answered and the browser shows the last caller. */
  @Override
  public void close() throws IOException {
    isOpen = false;
    try (timers;
        server;
        browser) {
      String lastCaller = "N%05d".formatted(soak.callers.calls);
      Await.until(
          "the page shows " + lastCaller,
          () -> {
            answerWaiting();
            return asking.isDone() && browser.find("body").getText().contains(lastCaller);
          });
      asking.join();
    }
  }
}
