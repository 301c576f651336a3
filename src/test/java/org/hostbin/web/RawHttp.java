package org.hostbin.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.testing.Await;
import org.hostbin.testing.Content;

/** Asks a server on loopback. The JDK's clients would not send a wrong Host or an odd path. */
public record RawHttp(int port) {
  /** An HTTP answer. */
  public record Answer(int status, String headers, Bytes body) {
    public JsonObject json() {
      return JsonParser.parseString(Text.decode(body)).getAsJsonObject();
    }
  }

  Socket connect() throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    // A read ignores JUnit's interrupt, and would otherwise hang a failing test.
    socket.setSoTimeout((int) Await.LIMIT.toMillis());
    return socket;
  }

  public Answer ask(String request, Bytes body, String... headers) throws IOException {
    StringBuilder head = new StringBuilder(request + " HTTP/1.1\r\nConnection: close\r\n");
    List.of(headers).forEach(header -> head.append(header).append("\r\n"));
    for (String usual : List.of("Host: localhost:" + port, "Content-Length: " + body.size())) {
      head.append(head.indexOf("\n" + usual.replaceFirst(" .*", "")) < 0 ? usual + "\r\n" : "");
    }
    try (Socket socket = connect()) {
      socket.getOutputStream().write(Content.text(head + "\r\n").concat(body).toArray());
      socket.shutdownOutput();
      String all = new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
      int end = all.indexOf("\r\n\r\n");
      return new Answer(
          Integer.parseInt(all.substring(9, 12)),
          all.substring(0, end),
          Content.text(all.substring(end + 4)));
    }
  }
}
