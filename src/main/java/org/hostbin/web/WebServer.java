package org.hostbin.web;

import com.google.common.net.HostAndPort;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.hostbin.base.FileViews;
import org.hostbin.base.IoErrors;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;

/**
 * Serves the page of one station with the JDK's HTTP server. docs/reference/web.md lists the
 * routes.
 */
public final class WebServer implements Closeable {
  static final int MAX_CONNECTIONS = 64;

  private final HttpServer http;
  private final RequestThreads threads;
  private final RequestGuard guard;
  private final Routes routes;
  private final String link;

  private WebServer(HttpServer http, WebAddress address, WebContext context, Scheduler timers)
      throws IOException {
    this.http = http;
    Path own = context.server().downloads().ownFolder();
    Optional<String> secret =
        address.host().isPresent() ? Optional.of(WebSecret.load(own)) : Optional.empty();
    guard = new RequestGuard(secret, address.host());
    routes = new Routes(context, new Drafts(context, own.resolve(".drafts")));
    threads = new RequestThreads(timers);
    InetSocketAddress bound = http.getAddress();
    String host =
        bound.getAddress().isAnyLocalAddress() ? lanAddress() : address.host().orElse("localhost");
    link =
        "http://"
            + HostAndPort.fromParts(host, bound.getPort())
            + "/"
            + secret.map(known -> known + "/").orElse("");
  }

  /** Takes the port, but answers nothing before {@link #start}. */
  public static WebServer bind(WebAddress address, WebContext context, Scheduler timers)
      throws IOException {
    // The JDK's server takes these only as properties, and reads them once.
    System.setProperty("jdk.httpserver.maxConnections", "" + MAX_CONNECTIONS);
    System.setProperty("sun.net.httpserver.nodelay", "true");
    InetAddress local;
    try {
      local =
          address.host().isPresent()
              ? InetAddress.getByName(address.host().get())
              : InetAddress.getLoopbackAddress();
    } catch (UnknownHostException unknown) {
      throw new IOException("there is no such address", unknown);
    }
    HttpServer http = HttpServer.create(new InetSocketAddress(local, address.port()), 0);
    try {
      return new WebServer(http, address, context, timers);
    } catch (IOException failure) {
      http.stop(0);
      throw failure;
    }
  }

  /** The address by which another computer on the same network is likely to reach this one. */
  private static String lanAddress() throws IOException {
    return NetworkInterface.networkInterfaces()
        .flatMap(NetworkInterface::inetAddresses)
        .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
        .filter(address -> !address.isLinkLocalAddress())
        .map(InetAddress::getHostAddress)
        .findFirst()
        .orElse("localhost");
  }

  /** What the operator opens. It holds the secret, if there is one. */
  public String link() {
    return link;
  }

  public void start() {
    http.setExecutor(threads);
    http.createContext("/", this::handle);
    http.start();
  }

  private void handle(HttpExchange exchange) throws IOException {
    threads.stopStallTimer();
    WebRequest request = new WebRequest(exchange, threads::restartStallTimer);
    try (exchange) {
      try {
        routes.answer(request, guard.admit(request), threads::stopStallTimer);
      } catch (WebError refusal) {
        refuse(request, refusal);
      } catch (IllegalArgumentException wrong) {
        refuse(request, new WebError(WebError.BAD_REQUEST, sentence("" + wrong.getMessage())));
      } catch (IOException failure) {
        if (request.isAnswered()) {
          throw failure;
        }
        refuse(request, new WebError(WebError.FAILED, sentence(IoErrors.reason(failure))));
      }
    }
  }

  private static String sentence(String words) {
    return Character.toUpperCase(words.charAt(0)) + words.substring(1).replaceFirst("\\.?$", ".");
  }

  /** A person who has typed an address gets text, and the page's script gets JSON. */
  private static void refuse(WebRequest request, WebError refusal) throws IOException {
    String message = String.valueOf(refusal.getMessage());
    if (request.rawPath().contains("/api/")) {
      request.answer(refusal.status, Map.of("error", message));
    } else {
      request.answer(
          refusal.status, "text/plain; charset=utf-8", FileViews.of(Bytes.ofUtf8(message + "\n")));
    }
  }

  @Override
  public void close() throws IOException {
    http.stop(0);
    threads.close();
    routes.close();
  }
}
