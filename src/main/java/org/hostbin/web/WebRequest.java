package org.hostbin.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import com.sun.net.httpserver.HttpExchange;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.FileBytes;

/** One HTTP request, and the way to answer it. */
final class WebRequest {
  /** The page loads only its own files, and can be neither framed nor embedded by another. */
  private static final Map<String, String> SAFETY_HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
              + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Referrer-Policy",
          "same-origin",
          "X-Content-Type-Options",
          "nosniff",
          "Cache-Control",
          "no-store");

  private static final int PIECE_BYTES = 16 * 1024;

  private final HttpExchange exchange;
  private final Runnable onProgress;

  /** {@code onProgress} runs whenever the browser has given or taken more bytes. */
  WebRequest(HttpExchange exchange, Runnable onProgress) {
    this.exchange = exchange;
    this.onProgress = onProgress;
    SAFETY_HEADERS.forEach(this::setHeader);
  }

  String method() {
    return exchange.getRequestMethod();
  }

  String rawPath() {
    return Objects.toString(exchange.getRequestURI().getRawPath(), "");
  }

  Optional<String> header(String name) {
    return Optional.ofNullable(exchange.getRequestHeaders().getFirst(name));
  }

  List<String> parameters(String name) {
    return Splitter.on('&')
        .splitToStream(Objects.toString(exchange.getRequestURI().getRawQuery(), ""))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .toList();
  }

  Optional<String> optional(String name) {
    return parameters(name).stream().findFirst();
  }

  String required(String name) {
    return optional(name)
        .orElseThrow(
            () -> new WebError(WebError.BAD_REQUEST, "The request has no '" + name + "'."));
  }

  long number(String name) {
    return Optional.ofNullable(Longs.tryParse(required(name)))
        .orElseThrow(() -> new WebError(WebError.BAD_REQUEST, "'" + name + "' is not a number."));
  }

  long bodyLength() {
    return header("Content-Length")
        .map(Longs::tryParse)
        .filter(length -> length >= 0 && header("Transfer-Encoding").isEmpty())
        .orElseThrow(() -> new WebError(WebError.LENGTH_REQUIRED, "An upload needs its length."));
  }

  InputStream body() {
    return new FilterInputStream(exchange.getRequestBody()) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        onProgress.run();
        return super.read(buffer, offset, length);
      }
    };
  }

  void setHeader(String name, String value) {
    exchange.getResponseHeaders().set(name, value);
  }

  boolean isAnswered() {
    return exchange.getResponseCode() > 0;
  }

  void answer(int status, Map<String, ?> fields) throws IOException {
    answer(status, "application/json", FileViews.of(Bytes.ofUtf8(Json.of(fields).toString())));
  }

  void answer(int status, String type, FileBytes content) throws IOException {
    setHeader("Content-Type", type);
    boolean hasBody = content.size() > 0 && !method().equals("HEAD");
    onProgress.run();
    exchange.sendResponseHeaders(status, hasBody ? content.size() : -1);
    OutputStream out = exchange.getResponseBody();
    for (long at = 0; hasBody && at < content.size(); at += PIECE_BYTES) {
      out.write(content.read(at, (int) Math.min(PIECE_BYTES, content.size() - at)).toArray());
      onProgress.run();
    }
    out.flush();
  }
}
