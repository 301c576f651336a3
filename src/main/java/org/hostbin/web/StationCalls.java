package org.hostbin.web;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.hostbin.serve.StationControl;

/** Hands a request's work to the station's thread, and waits for it. The station never waits. */
record StationCalls(WebContext context) {
  /** A small computer can be busy this long with compressing. */
  private static final int WAIT_SECONDS = 20;

  interface Question<T> {
    T of(StationControl control) throws IOException;
  }

  interface Order {
    void to(StationControl control) throws IOException;
  }

  void give(Order order) throws IOException {
    ask(
        control -> {
          order.to(control);
          return true;
        });
  }

  <T> T ask(Question<T> question) throws IOException {
    FutureTask<T> task = new FutureTask<>(() -> question.of(context.control().get()));
    context.stationThread().execute(task);
    try {
      return task.get(WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException | TimeoutException late) {
      // Unless it has begun, it must not be done after the operator was told to try again.
      task.cancel(false);
      throw new WebError(WebError.BUSY, "The station is busy. Try again.", late);
    } catch (ExecutionException failure) {
      Throwable cause = Objects.requireNonNull(failure.getCause());
      if (cause instanceof IllegalStateException) {
        throw new WebError(WebError.CONFLICT, String.valueOf(cause.getMessage()), cause);
      }
      Throwables.throwIfInstanceOf(cause, IOException.class);
      Throwables.throwIfUnchecked(cause);
      throw new IllegalStateException(cause);
    }
  }
}
