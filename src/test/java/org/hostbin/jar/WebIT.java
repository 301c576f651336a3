package org.hostbin.jar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.hostbin.data.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve --web} from the packaged jar. */
class WebIT {
  @RegisterExtension final Processes processes = new Processes();
  @TempDir Path dir;

  private static String get(String address) throws IOException {
    try (InputStream in =
        URI.create(address).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return Bytes.copyOf(in.readAllBytes()).latin1();
    }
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
  void aBusyPortAndAWrongAddressAreClearErrors() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      Processes.Running serve =
          processes.hostbin(dir, "serve --demo --web " + taken.getLocalPort());
      serve.assertEnds(3);
      assertThat(serve.output()).contains("another program has that port").hasLineCount(1);
    }
    Processes.Running serve = processes.hostbin(dir, "serve --demo --web localhost");
    serve.assertEnds(2);
    assertThat(serve.output()).contains("give a port such as 8080");
  }
}
