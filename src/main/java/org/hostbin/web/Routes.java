package org.hostbin.web;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.net.PercentEscaper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hostbin.base.FileViews;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.files.OutboxFile;
import org.hostbin.files.SourceFile;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.serve.StationControl;

/** What the page can ask. The routes under {@code /api} and {@code /files} are released. */
final class Routes {
  private static final int OK = 200;
  private static final int MOVED = 308;
  private static final String FILES = "/files/";
  private static final int MAX_NAMES = 100;

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml");

  private final WebContext context;
  private final StationCalls station;
  private final StateJson state;
  private final Drafts drafts;

  Routes(WebContext context, Drafts drafts) {
    this.context = context;
    this.drafts = drafts;
    station = new StationCalls(context);
    state = new StateJson(context);
  }

  /** {@code onBodyRead} runs when the request no longer waits for the browser. */
  void answer(WebRequest request, String path, Runnable onBodyRead) throws IOException {
    switch (request.method() + " " + path) {
      case "GET /api/state" ->
          request.answer(
              OK, state.of(station.ask(StationControl::status), request.optional("history")));
      case "POST /api/drafts" -> request.answer(OK, Map.of("draft", drafts.create()));
      case "PUT /api/drafts" -> {
        drafts.upload(request);
        onBodyRead.run();
        request.answer(OK, Map.of());
      }
      case "PATCH /api/drafts" ->
          request.answer(OK, drafts.plan(request.required("draft"), request.optional("shrink")));
      case "GET /api/preview" ->
          request.answer(
              OK,
              "image/jpeg",
              drafts.preview(request.required("draft"), request.required("path")));
      default -> {
        if (request.method().equals("GET")) {
          sendFile(request, path);
        } else {
          act(request, path);
          request.answer(OK, Map.of());
        }
      }
    }
  }

  private void act(WebRequest request, String path) throws IOException {
    switch (request.method() + " " + path) {
      case "DELETE /api/drafts" -> drafts.delete(request.required("draft"));
      case "POST /api/outbox" -> queue(station(request), request.optional("draft"));
      case "DELETE /api/outbox" -> cancel(station(request), request.optional("path"));
      case "POST /api/list" -> {
        Route route = station(request);
        String folder = remoteName(request.optional("folder").orElse(""));
        station.give(control -> control.list(route, folder));
      }
      case "POST /api/get" -> get(station(request), request.parameters("name"));
      case "DELETE /api/links" -> {
        long id = request.number("id");
        station.give(control -> control.disconnect(id));
      }
      default -> throw new WebError(WebError.NOT_FOUND, "There is no such route.");
    }
  }

  private Route station(WebRequest request) {
    Route route = Route.parse(request.required("station"));
    checkArgument(
        !route.destination().equals(context.server().mycall()),
        "%s is your own callsign",
        route.destination());
    return route;
  }

  private void queue(Route route, Optional<String> draft) throws IOException {
    List<Path> files =
        draft.isEmpty()
            ? List.of()
            : drafts.moveInto(draft.get(), context.server().outbox().folderFor(route));
    // Not awaited: the files are in the outbox, and go by themselves even if the station is busy.
    context.stationThread().execute(() -> context.control().get().deliverNow(route, files));
  }

  /** The page knows a path only in its printable form. */
  private void cancel(Route route, Optional<String> path) throws IOException {
    List<OutboxFile> files =
        station.ask(
            control ->
                control.withdraw(
                    route, stored -> path.map(Text.printable(stored)::equals).orElse(true)));
    // Here and not on the station's thread, since thousands of files can take minutes.
    for (OutboxFile file : files) {
      context.server().outbox().moveToCancelled(file);
    }
  }

  private void get(Route route, List<String> names) throws IOException {
    checkArgument(names.size() <= MAX_NAMES, "pick at most %s files at a time", MAX_NAMES);
    names.forEach(name -> checkArgument(!remoteName(name).isBlank(), "a name is empty"));
    station.give(control -> control.get(route, names));
  }

  /** It becomes part of a command to the other station, so it must not hold a second one. */
  private static String remoteName(String name) {
    checkArgument(
        name.length() <= Connection.MAX_NAME_LENGTH
            && CharMatcher.javaIsoControl().matchesNoneOf(name),
        "a name is one line of at most %s characters",
        Connection.MAX_NAME_LENGTH);
    return name;
  }

  private void sendFile(WebRequest request, String path) throws IOException {
    if (path.isEmpty()) {
      // The page's links are relative, and need the slash behind the secret.
      request.setHeader("Location", request.rawPath() + "/");
      request.answer(MOVED, "text/plain", FileViews.empty());
    } else if (path.startsWith(FILES)) {
      download(
          request, URLDecoder.decode(path.substring(FILES.length()).replace("+", "%2B"), UTF_8));
    } else {
      sendResource(request, path.equals("/") ? "index.html" : path.substring(1));
    }
  }

  private static void sendResource(WebRequest request, String name) throws IOException {
    try (InputStream in =
        name.matches("[a-z]+\\.(html|css|js|svg)")
            ? Routes.class.getResourceAsStream(name)
            : null) {
      if (in == null) {
        throw new WebError(WebError.NOT_FOUND, "There is no such page.");
      }
      String type = requireNonNull(TYPES.get(name.substring(name.indexOf('.') + 1)));
      request.answer(OK, type, FileViews.of(Bytes.copyOf(in.readAllBytes())));
    }
  }

  /** Whatever a received file holds, a browser must save it and never show or run it. */
  private void download(WebRequest request, String path) throws IOException {
    Path stored =
        context
            .server()
            .downloads()
            .receivedFile(path)
            // The folder may also hold the operator's own files.
            .filter(any -> context.log().namesAsReceived(path))
            .orElseThrow(() -> new WebError(WebError.NOT_FOUND, "There is no such received file."));
    try (SourceFile file = new SourceFile(stored)) {
      String name = new PercentEscaper("-._", false).escape(file.name());
      request.setHeader("Content-Disposition", "attachment; filename*=UTF-8''" + name);
      request.setHeader("Content-Security-Policy", "default-src 'none'; sandbox");
      request.answer(OK, "application/octet-stream", file);
    }
  }

  void close() throws IOException {
    drafts.close();
  }
}
