package org.hostbin.cli.serve;

import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.util.Optional;
import org.hostbin.base.IoErrors;
import org.hostbin.base.RealScheduler;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.web.WebAddress;
import org.hostbin.web.WebContext;
import org.hostbin.web.WebServer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --web}, and the page that it starts. Closing it stops the page. */
final class WebOption implements Closeable {
  @Option(
      names = "--web",
      paramLabel = "[ADDRESS:]PORT",
      description =
          "Also serve a web page for the station. With only a port it is for this computer;"
              + " with an address such as 0.0.0.0:47080 its link holds a secret.")
  private @Nullable String text;

  private @Nullable WebServer server;
  private @Nullable RealScheduler timers;

  boolean isGiven() {
    return text != null;
  }

  /** Takes the port, so that a busy one is found before the TNC is touched. */
  void bind(WebContext context) {
    if (text == null) {
      return;
    }
    timers = new RealScheduler("web-timers", 1, Throwable::printStackTrace);
    try {
      server = WebServer.bind(WebAddress.parse(text), context, timers);
    } catch (IllegalArgumentException wrong) {
      throw CommandFailure.usage("--web: " + wrong.getMessage() + ".");
    } catch (IOException failure) {
      throw new CommandFailure(
          ExitStatus.PORT, "cannot serve the page on " + text + ": " + explain(failure) + ".");
    } catch (LinkageError missing) {
      throw CommandFailure.usage("--web needs a Java with the module jdk.httpserver.");
    }
  }

  private static String explain(IOException failure) {
    String reason = IoErrors.reason(failure);
    if (!(failure instanceof BindException)) {
      return reason;
    }
    return reason.contains("in use")
        ? "another program has that port. Stop it, or give --web another"
        : reason + ". Give an address of this computer, and a port above 1023";
  }

  /** The link is kept out of the logbook, since it may hold the secret. */
  void start(Output output) {
    Optional.ofNullable(server)
        .ifPresent(
            bound -> {
              bound.start();
              output.json(JsonLine.event("web").with("link", bound.link()));
              output.result("The station's page is at " + bound.link());
            });
  }

  @Override
  public void close() throws IOException {
    Optional.ofNullable(timers).ifPresent(RealScheduler::close);
    if (server != null) {
      server.close();
    }
  }
}
