package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Pictures;
import org.hostbin.web.RawHttp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve --web} from the packaged jar. */
class WebIT {
  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private static String get(String address) throws IOException {
    return ask("GET", address, Bytes.EMPTY);
  }

  private static String ask(String method, String address, Bytes body) throws IOException {
    String request = method + " " + address.replaceFirst("http://[^/]*", "");
    return new RawHttp(URI.create(address).getPort()).ask(request, body).body().latin1();
  }

  @Test
  void theDemoServesItsPageAndWhatEarlierRunsHaveReceived() throws IOException {
    Files.writeString(
        Files.createDirectories(dir.resolve("in/log")).resolve("logbook.jsonl"),
        """
        {"event":"file","peer":"N0CALL-7","sent":false,"name":"kept","outcome":"unverified"}
        {"event":"file","peer":"N0C
        [1]
        {"event":"file","peer":"N0CALL-8","sent":false,"name":"deleted","outcome":"verified"}
        """);
    Files.createFile(dir.resolve("in/kept"));
    Processes.Running serve =
        processes.hostbin(dir, "-Xmx64m serve --web 127.0.0.1:0 --demo --dir in");
    serve.awaitOutput("Serving as N0CALL-1");
    serve.awaitOutput("page is at");
    String link = serve.output().replaceFirst("(?s).*page is at (\\S+).*", "$1");

    assertThat(get(link)).contains("Drop files or a folder here");
    assertThat(get(link + "format.js"))
        .isEqualTo(Files.readString(Path.of("src/main/web/format.js")));
    assertThat(get(link + "api/state")).containsPattern("\"received\":\\[\\{[^}]*\"kept\"[^}]*}]");
    assertThat(Files.readString(dir.resolve("in/log/logbook.jsonl")))
        .doesNotContain(URI.create(link).getPath());
    serve.process().destroy();
    serve.assertEnds(0);
  }

  @Test
  void aPhonesPhotoIsShrunkWithinTheServicesHeap() throws IOException {
    BufferedImage image = new BufferedImage(4000, 3000, BufferedImage.TYPE_3BYTE_BGR);
    image.getRaster().setRect(1000, 1000, Pictures.scene(1000, 1000).getRaster());
    Processes.Running serve =
        processes.hostbin(dir, "-Xmx64m -XX:+ExitOnOutOfMemoryError serve --web 0 --demo");
    serve.awaitOutput("page is at");
    String api = serve.output().replaceFirst("(?s).*page is at (\\S+).*", "$1") + "api/";
    String draft =
        "draft=" + ask("POST", api + "drafts", Bytes.EMPTY).replaceFirst(".*:\"(.*)\".*", "$1");
    ask("PUT", api + "drafts?path=p.jpg&" + draft, Pictures.jpeg(image));
    assertThat(ask("PATCH", api + "drafts?shrink=100k&" + draft, Bytes.EMPTY))
        .contains("p.jpg (4000x3000");
    assertThat(get(api + "preview?path=p.jpg&" + draft)).contains("JFIF");
  }

  @Test
  void aBusyPortAndAWrongAddressAreClearErrors() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      Processes.Running serve =
          processes.hostbin(dir, "serve --demo --web " + taken.getLocalPort());
      serve.assertEnds(3);
      assertThat(serve.output()).contains("another program has that port").hasLineCount(1);
    }
    Processes.Running serve = processes.hostbin(dir, "serve --demo --web localhost");
    serve.assertEnds(2);
    assertThat(serve.output()).contains("give a port such as 47080");
  }
}
