package org.hostbin.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.settings.SettingsException;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.testing.TestHost;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The page's routes and refusals, request by request. */
class RoutesTest {
  @TempDir Path home;
  private WebStation station;

  @BeforeEach
  void start() throws IOException, SettingsException {
    station = new WebStation(home, 10).listen("0");
  }

  @AfterEach
  void stop() throws IOException {
    station.close();
  }

  private String newDraft() throws IOException {
    return "draft=" + station.ask("POST /api/drafts").json().get("draft").getAsString();
  }

  private RawHttp.Answer upload(String draft, String path, Bytes content, String... headers)
      throws IOException {
    return station.ask("PUT /api/drafts?" + draft + "&path=" + path, content, headers);
  }

  private Map<String, Bytes> outbox() {
    Map<String, Bytes> files = TestHost.tree(station.dir.resolve("outbox"));
    files.remove(".lock");
    return files;
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "Host: 127.0.0.1:9, 200",
    "Host: [::1]:9, 200",
    "Host: LOCALHOST, 200",
    "Host: evil.example:8080, 403",
    "Host: localhost.evil.example, 403",
    "Host: 192.0.2.1, 403",
    "Host: :::, 403",
    "Origin: http://evil.example, 403",
    "Origin: http://localhost:9, 403",
    "Origin: null, 403",
    "Sec-Fetch-Site: cross-site, 403",
    "Sec-Fetch-Site: same-site, 403",
    "Sec-Fetch-Site: same-origin, 200"
  })
  void onlyThePageItselfMayAsk(String header, int status) throws IOException {
    assertThat(station.ask("POST /api/drafts", header).status()).isEqualTo(status);
    assertThat(station.ask("GET /api/state", header).status()).isEqualTo(status);
  }

  @Test
  void withAnAddressEveryRouteNeedsTheSecretWhichOutlastsARestart() throws IOException {
    assertThat(station.web.link()).matches("http://localhost:\\d+/");
    station.web.close();
    String secret = URI.create(station.listen("127.0.0.1:0").web.link()).getPath();
    assertThat(secret).matches("/[0-9a-f]{32}/");
    String wrong = secret.replaceFirst("(?<=/).", "x");
    for (String route :
        List.of("GET %s", "GET %spage.js", "GET %sapi/state", "POST %sapi/drafts")) {
      assertThat(station.ask(route.formatted(secret), "Host: pi.local").status()).isEqualTo(200);
      assertThat(station.ask(route.formatted(secret), "Host: evil.example").status())
          .isEqualTo(403);
      assertThat(station.ask(route.formatted(wrong)).status()).isEqualTo(403);
      assertThat(station.ask(route.formatted("/")).status()).isEqualTo(403);
    }
    assertThat(station.ask("GET " + secret.substring(0, 33)).headers())
        .contains("Location: " + secret);
    assertThat(station.ask("GET " + secret + "files/.hostbin/web-secret").status()).isEqualTo(404);
    station.web.close();
    assertThat(station.listen("127.0.0.1:0").web.link()).endsWith(secret);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/api/state", "/nothing"})
  void everyAnswerHasTheStrictPolicy(String path) throws IOException {
    assertThat(station.ask("GET " + path).headers().toLowerCase(Locale.ROOT))
        .contains("default-src 'none'; script-src 'self';", "frame-ancestors 'none'", "nosniff")
        .doesNotContain("unsafe", "access-control");
  }

  @Test
  void aReceivedFileIsOnlyADownload() throws IOException {
    Files.writeString(
        Files.createDirectory(station.dir.resolve("d")).resolve("a +\";.html"), "<b>");
    assertThat(station.ask("GET /files/d/a%20+%22%3B.html").status())
        .as("the operator's own")
        .isEqualTo(404);
    station.logAsReceived("d/a +\";.html");
    RawHttp.Answer answer = station.ask("GET /files/d/a%20+%22%3B.html");
    assertThat(answer.body().latin1()).isEqualTo("<b>");
    assertThat(answer.headers())
        .contains(
            "application/octet-stream",
            "attachment; filename*=UTF-8''a%20%2B%22%3B.html",
            "sandbox");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/files/../secret",
        "/files/%2e%2e/secret",
        "/files/..%2Fsecret",
        "/files/d/../../secret",
        "/files/HOME/secret",
        "/files/link",
        "/files/linked/secret",
        "/files/.hostbin/secret",
        "/files/outbox/secret",
        "/files/log/secret",
        "/files/d",
        "/files/",
        "/files/a%00b",
        "/Routes.class",
        "/../cli/build.properties"
      })
  void nothingElseIsServed(String path) throws IOException {
    for (String folder : List.of("..", ".hostbin", "outbox", "log", "d")) {
      Files.writeString(
          Files.createDirectories(station.dir.resolve(folder).normalize()).resolve("secret"), "x");
    }
    Files.createSymbolicLink(station.dir.resolve("link"), home.resolve("secret"));
    Files.createSymbolicLink(station.dir.resolve("linked"), home);
    String asked = path.replace("HOME", home.toString());
    station.logAsReceived(URLDecoder.decode(asked.replace("/files/", ""), UTF_8));
    assertThat(station.ask("GET " + asked).status()).isEqualTo(404);
  }

  @Test
  void aDraftIsPricedAndReachesTheOutboxOnlyWhenItIsSent() throws IOException {
    String draft = newDraft();
    Bytes text = Content.prose(11_400, 1);
    upload(draft, "d/a+b&modified=770421100000", text);
    JsonObject plan = station.ask("PATCH /api/drafts?" + draft).json();
    assertThat(plan.get("seconds").getAsInt()).isEqualTo(112);
    assertThat(plan.get("seconds_to_hostbin").getAsInt()).isBetween(30, 60);
    assertThat(outbox()).isEmpty();

    assertThat(station.ask("POST /api/outbox?station=n0call-9+via+n0call-5&" + draft).status())
        .isEqualTo(200);
    assertThat(outbox()).isEqualTo(Map.of("N0CALL-9 via N0CALL-5/d/a b", text));
    Path stored = station.dir.resolve("outbox/N0CALL-9 via N0CALL-5/d/a b");
    assertThat(Files.getLastModifiedTime(stored).toInstant()).isEqualTo(Content.DATE);
    assertThat(station.ask("POST /api/outbox?station=N0CALL-9&" + draft).status()).isEqualTo(404);
    assertThat(station.dir.resolve(".hostbin/.drafts")).isEmptyDirectory();
  }

  @ParameterizedTest(name = "{0}, {1}")
  @CsvSource({
    "a, Content-Length: 5, 500, before all data",
    "a, Content-Length: 104857601, 413, up to 100 MB",
    "..%2Fa, Accept: */*, 422, not that of a file inside a folder",
    "d/.git/config, Accept: */*, 422, hidden",
    "Thumbs.db, Accept: */*, 422, hidden",
    "a.tmp, Accept: */*, 422, unfinished",
    "a&modified=soon, Accept: */*, 400, not a number"
  })
  void anUploadThatIsRefusedOrCutOffLeavesNothing(
      String path, String header, int status, String words) throws IOException {
    String draft = newDraft();
    RawHttp.Answer answer = upload(draft, path, Content.text("123"), header);
    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.json().get("error").getAsString()).containsIgnoringCase(words);
    assertThat(station.ask("POST /api/outbox?station=N0CALL-9&" + draft).status()).isEqualTo(400);
    assertThat(outbox()).isEmpty();
    assertThat(TestHost.tree(station.dir.resolve(".hostbin"))).isEmpty();
  }

  @Test
  void onceShrinkingIsAskedForNoPictureGoesWhole() throws IOException {
    String draft = newDraft();
    String send = "POST /api/outbox?station=N0CALL-9&" + draft;
    upload(draft, "p.jpg", Content.photo(64, 1));
    assertThat(station.ask("PATCH /api/drafts?shrink=1k&" + draft).status()).isEqualTo(200);
    upload(draft, "q.heic", Content.text("....ftypheic...."));
    assertThat(station.ask(send).json().toString()).contains("have not been shrunk yet");
    assertThat(station.ask("PATCH /api/drafts?shrink=1k&" + draft).json().toString())
        .contains("Cannot shrink q.heic");
    assertThat(station.ask(send).status()).isEqualTo(400);
    assertThat(outbox()).isEmpty();
    station.ask("PATCH /api/drafts?" + draft);
    assertThat(station.ask(send).status()).isEqualTo(200);
  }

  @Test
  void aPreviewIsEncodedAgainEvenIfThePhotoIsNot() throws IOException {
    String draft = newDraft();
    Bytes photo = Content.photo(64, 1);
    upload(draft, "p.jpg", photo);
    String preview = "GET /api/preview?path=p.jpg&" + draft;
    assertThat(station.ask(preview).status()).isEqualTo(404);
    assertThat(station.ask("PATCH /api/drafts?shrink=100k&" + draft).json().toString())
        .contains("the same pixels");
    Bytes shown = station.ask(preview).body();
    assertThat(shown.take(2)).isEqualTo(Bytes.of(0xff, 0xd8));
    assertThat(shown.latin1()).doesNotContain(photo.drop(photo.size() - 40).latin1());
    assertThat(station.ask("PATCH /api/drafts?shrink=9&" + draft).json().toString())
        .contains("Cannot shrink p.jpg: 9 bytes are too few");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "POST /api/list, 400, no 'station'",
    "POST /api/list?station=TOOLONGCALL, 400, is not a callsign",
    "POST /api/list?station=..%2F.., 400, is not a callsign",
    "POST /api/list?station=N0CALL-1, 400, your own callsign",
    "POST /api/list?station=N0BBS&folder=a%0DKILL, 400, one line",
    "POST /api/get?station=N0BBS&name=a%0DKILL, 400, one line",
    "POST /api/get?station=N0BBS&name=+, 400, is empty",
    "DELETE /api/outbox?station=N0BBS, 409, no longer in the outbox",
    "DELETE /api/links?id=7, 409, has ended",
    "GET /api/list?station=N0BBS, 404, no such",
    "TRACE /api/state, 404, no such route"
  })
  void aWrongRequestIsNamedAndStartsNoCall(String request, int status, String words)
      throws IOException {
    RawHttp.Answer answer = station.ask(request);
    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.json().get("error").getAsString()).contains(words);
    assertThat(station.state().getAsJsonArray("links")).isEmpty();
  }

  @Test
  void stalledBrowsersHoldUpNoFileAndAreDropped() throws IOException {
    String draft = newDraft();
    upload(draft, "a", Content.text("123"));
    station.ask("POST /api/outbox?station=N0CALL-2&" + draft);
    Await.until("those requests are over", station.deadlines::isEmpty);
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int i = 0; i < RequestThreads.THREADS; i++) {
        stalled.add(station.connect());
        stalled.get(i).getOutputStream().write(Content.text("GET / HT").toArray());
      }
      Await.until("every thread waits", () -> station.deadlines.size() == RequestThreads.THREADS);
      Await.until("the file arrives", () -> Files.exists(station.peers.resolve("server/a")));

      station.deadlines.forEach(Runnable::run);
      for (Socket socket : stalled) {
        assertThat(isClosed(socket)).isTrue();
      }
      assertThat(station.ask("GET /").status()).isEqualTo(200);
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void connectionsPastTheLimitAreClosed() throws IOException {
    List<Socket> idle = new ArrayList<>();
    try {
      for (int i = 0; i <= WebServer.MAX_CONNECTIONS; i++) {
        idle.add(station.connect());
      }
      Socket last = idle.get(WebServer.MAX_CONNECTIONS);
      last.getOutputStream()
          .write(Content.text("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n").toArray());
      assertThat(isClosed(last)).isTrue();
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  private static boolean isClosed(Socket socket) throws IOException {
    try {
      return socket.getInputStream().read() < 0;
    } catch (SocketException reset) {
      return true;
    }
  }
}
