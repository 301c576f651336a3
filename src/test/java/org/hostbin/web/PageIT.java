package org.hostbin.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.hostbin.data.Bytes;
import org.hostbin.serve.LogEntry;
import org.hostbin.settings.SettingsException;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;
import org.hostbin.testing.Pictures;
import org.hostbin.testing.TestHost;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The page in a real browser, against simulated stations. */
class PageIT {
  private static final String MARKUP = "<img src=x onerror=document.title=1><b>&amp;";

  @TempDir static Path browserHome;
  private static Browser browser;

  @TempDir Path home;
  private WebStation station;

  @BeforeEach
  void start() throws IOException, SettingsException {
    browser = browser == null ? new Browser(browserHome) : browser;
    station = new WebStation(home, 10).listen("0");
    browser.driver.get(station.web.link());
    browser.awaitText("#tnc", "Simulated TNC");
  }

  @AfterEach
  void stop() throws IOException {
    if (station != null) {
      browser.driver.get("about:blank");
      station.close();
    }
  }

  @AfterAll
  static void closeBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  private Path write(String path, Bytes content) throws IOException {
    Files.createDirectories(home.resolve(path).getParent());
    return Files.write(home.resolve(path), content.toArray());
  }

  /** By keyboard, from the field for the station on. */
  private void sendTo(String call) throws IOException {
    Await.until(
        "the plan is shown",
        () -> "false".equals(browser.find("#send-now").getDomAttribute("aria-disabled")));
    browser.find("#send-to").sendKeys(call, Keys.ENTER);
  }

  private long loggedBreaks() throws IOException {
    return station.state().getAsJsonArray("log").asList().stream()
        .filter(entry -> entry.toString().contains("\"broken\""))
        .count();
  }

  @Test
  void aFileGoesToASimulatedStationThroughACut() throws IOException {
    assertThat(browser.text("#links")).contains("To begin, drop a file");
    Bytes content = Content.random(50_000, 1);
    browser.find("#files").sendKeys(write("net log.bin", content).toString());
    browser.awaitText("#draft", "1 file, 49 KB: about 8 min on the air.");
    assertThat(station.state().getAsJsonArray("links")).isEmpty();
    sendTo("n0call-2");

    // The test does not wait for the page here, which on a slow computer could miss the middle.
    Path fragments = station.peers.resolve("server/.hostbin");
    Await.until(
        "a part has arrived",
        () ->
            TestHost.contents(fragments, ".part").values().stream()
                .anyMatch(part -> part.size() > 8000));
    // On a slow computer the simulated TNC can answer late, which has then broken the link before.
    long breaksBefore = loggedBreaks();
    station.stations.setCut(true);
    Await.until("the link has broken", () -> loggedBreaks() > breaksBefore);
    station.stations.setCut(false);
    browser.awaitText("#log", "net log.bin to N0CALL-2: verified");

    assertThat(station.peers.resolve("server/net log.bin")).hasBinaryContent(content.toArray());
    assertThat(station.state().toString()).containsPattern("\"resumed_from\":[1-9]\\d{3}");
    browser.awaitText("#queue", "Nothing is waiting");
    assertThat(browser.text("#links figcaption"))
        .containsPattern("up to [1-9]\\d+ B/s · retries, up to");
  }

  @Test
  void aRunningTransferHasABarARateAndATimeLeftAndCanBeCancelled() throws IOException {
    browser.find("#files").sendKeys(write("long.bin", Content.random(5_000_000, 1)).toString());
    sendTo("N0CALL-2");
    browser.awaitText("#links", " left");
    assertThat(browser.text("#links")).containsPattern("Sending long.bin.* of 4.8 MB · \\d+ B/s");
    assertThat(browser.find("#links progress").getDomAttribute("value")).matches("[1-9]\\d*");
    browser.click("#queue [data-action=cancel]");
    browser.awaitText("#links", "Ended");
    assertThat(station.dir.resolve("outbox/.cancelled/N0CALL-2/long.bin")).hasSize(5_000_000);
  }

  @Test
  void aDroppedFolderKeepsItsPathsAndItsPhotoIsShrunkWithAPreview() throws IOException {
    write("trip/day 1/view.png", Pictures.png(Pictures.scene(400, 300)));
    write("trip/notes.txt", Content.text("notes"));
    write("trip/.git/config", Content.text("hidden"));
    Map<String, Object> data =
        Map.of(
            "items",
            List.of(),
            "files",
            List.of("" + home.resolve("trip")),
            "dragOperationsMask",
            1);
    for (String type : List.of("dragEnter", "dragOver", "drop")) {
      browser.driver.executeCdpCommand(
          "Input.dispatchDragEvent", Map.of("type", type, "x", 200, "y", 300, "data", data));
    }
    browser.awaitText("#draft", "Passed over, as hidden or unfinished: trip/.git");
    browser.click("#shrink [value='1min']");
    browser.awaitText("#draft", "goes as view.jpg");
    Await.until(
        "the preview shows",
        () -> !browser.find("#draft img").getDomProperty("naturalWidth").equals("0"));
    sendTo("N0CALL-2");
    browser.awaitText("#log", "trip/notes.txt to N0CALL-2: verified");
    browser.awaitText("#log", "view.jpg to N0CALL-2: verified");
    assertThat(TestHost.tree(station.peers.resolve("server/trip")))
        .containsOnlyKeys("notes.txt", "day 1/view.jpg")
        .allSatisfy((path, bytes) -> assertThat(bytes.size()).isLessThanOrEqualTo(48 * 114));
  }

  @Test
  void aFileIsListedFetchedAndDownloadedAndMarkupStaysText() throws IOException {
    Bytes page = Content.text("<script>document.title = 1</script>");
    write("peers/share/" + MARKUP + "/" + MARKUP + ".html", page);
    station.stations.operatorThread.execute(
        () ->
            station
                .context
                .log()
                .accept(new LogEntry.Line("N0CALL-3", "chat " + MARKUP + "\u202e", false)));
    browser.find("#fetch-from").sendKeys("N0CALL-2", Keys.ENTER);
    browser.awaitText("#fetched", MARKUP + "/");
    browser.click("#fetched li [data-action=list]");
    browser.awaitText("#fetched", MARKUP + ".html");
    browser.click("#fetched [type=checkbox]");
    browser.click("#fetched [data-action=get]");
    browser.awaitText("#received", MARKUP + ".html35 bytes from N0CALL-2");
    assertThat(browser.text("#received")).endsWith("· verified");
    assertThat(browser.text("#log")).contains("N0CALL-3> chat " + MARKUP).doesNotContain("\u202e");

    browser.click("#received a");
    Await.until(
        "it is downloaded",
        () -> TestHost.contents(browser.downloads, ".html").containsValue(page));
    assertThat(browser.driver.findElements(By.cssSelector("main :is(img, b, script)"))).isEmpty();
    assertThat(browser.driver.getTitle()).isEqualTo("N0CALL-1 · hostbin");
    browser.click("#collect");
    browser.awaitText("#fetched", "Nothing is waiting at N0CALL-2.");
  }

  @Test
  void theQueueSaysWhyAFileWaitsAndTriesAgainOnRequest() throws IOException {
    station.stations.setCut(true);
    browser.find("#files").sendKeys(write("a", Content.text("1")).toString());
    sendTo("N0CALL-2");
    browser.awaitText("#queue", "Next try in");
    assertThat(browser.text("#queue")).contains("The last try failed: cannot reach N0CALL-2");
    browser.click("#queue [data-action=retry]");
    station.stations.setCut(false);
    browser.awaitText("#log", "a to N0CALL-2: verified");
  }

  @Test
  void theFocusStaysOnItsFileWhileOthersArrive() throws IOException {
    for (String name : List.of("first", "second")) {
      Files.createFile(station.dir.resolve(name));
    }
    station.logAsReceived("first");
    browser.awaitText("#received", "first");
    browser.driver.executeScript("document.querySelector('#received a').focus()");
    station.logAsReceived("second");
    browser.awaitText("#received", "second");
    assertThat(browser.driver.switchTo().activeElement().getText()).isEqualTo("first");
  }

  @Test
  void aLostTncAndALostStationAreShown() throws IOException {
    station.stations.operatorThread.execute(() -> station.server.tncLost("the cable is out."));
    browser.awaitText("#trouble", "No TNC: the cable is out.");
    int port = station.port();
    station.web.close();
    browser.awaitText("#trouble", "The station does not answer");
    station.listen("" + port);
    browser.awaitText("#trouble", "No TNC");
  }

  @Test
  void aMistakeAndAFileThatIsTooLargeAreExplained() throws IOException {
    try (RandomAccessFile huge = new RandomAccessFile(home.resolve("huge").toFile(), "rw")) {
      huge.setLength(Drafts.MAX_BYTES + 1);
    }
    browser.find("#files").sendKeys(home.resolve("huge").toString());
    browser.awaitText("#send-error", "The page takes up to 100.0 MB");
    browser.find("#files").sendKeys(write("a", Content.text("1")).toString());
    browser.awaitText("#draft", "1 file, 1 byte");
    sendTo("NOT A CALL!");
    browser.awaitText("#send-error", "is not a callsign");
    browser.click("#discard");
    Await.until(
        "the draft is gone", () -> TestHost.tree(station.dir.resolve(".hostbin")).isEmpty());
  }

  @Test
  void anotherSiteCanNeitherUseNorReadNorFrameThePage() throws IOException {
    Files.writeString(station.dir.resolve("a.js"), "document.title = 'ran'");
    station.logAsReceived("a.js");
    HttpServer site =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    byte[] page =
        "<title>other</title><iframe src=%1$s></iframe><script src=%1$sfiles/a.js></script>"
            .formatted(station.web.link())
            .getBytes(UTF_8);
    site.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, page.length);
            exchange.getResponseBody().write(page);
          }
        });
    site.start();
    try {
      browser.driver.get("http://localhost:" + site.getAddress().getPort());
      browser.driver.executeAsyncScript(
          "fetch(arguments[0], {method: 'POST', mode: 'no-cors'}).then(() => 0, () => 0).then(arguments[1])",
          station.web.link() + "api/list?station=N0CALL-2");
      assertThat(station.state().get("fetch").isJsonNull()).isTrue();
      assertThat(browser.driver.getTitle()).isEqualTo("other");
      assertThat(browser.driver.switchTo().frame(0).findElements(By.id("drop"))).isEmpty();
    } finally {
      site.stop(0);
    }
    browser.driver.get("http://rebound.test:" + station.port());
    assertThat(browser.text("body")).contains("Use the link that hostbin printed");
  }

  @Test
  void withAnAddressThePageWorksOnlyFromItsLink() throws IOException {
    station.web.close();
    station.listen("127.0.0.1:0");
    browser.driver.get("http://127.0.0.1:" + station.port());
    assertThat(browser.text("body")).contains("needs the whole link");
    browser.driver.get(station.web.link());
    browser.awaitText("#log", "Serving as N0CALL-1.");
  }
}
