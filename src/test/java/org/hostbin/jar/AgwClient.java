package org.hostbin.jar;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Await;

/** Uses Dire Wolf's own AX.25 link layer, through its AGWPE port. */
final class AgwClient {
  private static final int HEADER_BYTES = 36;

  private final Process socket;
  private final String mycall;
  private final String peer;
  private Bytes unread = Bytes.EMPTY;

  private record Message(char kind, Bytes data) {}

  AgwClient(Process socket, String mycall, String peer) throws IOException {
    this.socket = socket;
    this.mycall = mycall;
    this.peer = peer;
    write('X', Bytes.EMPTY);
    await('X');
  }

  void call() throws IOException {
    write('C', Bytes.EMPTY);
    awaitConnection();
  }

  void awaitConnection() throws IOException {
    await('C');
  }

  void send(Bytes data) throws IOException {
    for (Bytes frame : data.split(256)) {
      write('D', frame);
    }
  }

  void hangUp() throws IOException {
    write('d', Bytes.EMPTY);
  }

  Bytes receive(int count) throws IOException {
    while (unread.size() < count) {
      unread = unread.concat(await('D'));
    }
    Bytes taken = unread.take(count);
    unread = unread.drop(count);
    return taken;
  }

  /** The next line that has any text. */
  String receiveLine() throws IOException {
    String line = "";
    while (line.isBlank() || !line.endsWith("\r")) {
      line += receive(1).latin1();
    }
    return line.strip();
  }

  String skipToLine(String start) throws IOException {
    String line = receiveLine();
    return line.startsWith(start) ? line : skipToLine(start);
  }

  private Bytes await(char kind) throws IOException {
    Message message = read();
    while (message.kind() != kind) {
      assertThat(message.kind()).as("disconnected: %s", message.data()).isNotEqualTo('d');
      message = read();
    }
    return message.data();
  }

  private Message read() throws IOException {
    InputStream in = socket.getInputStream();
    Await.until("Dire Wolf says something", () -> in.available() > 0);
    Bytes header = Bytes.copyOf(in.readNBytes(HEADER_BYTES));
    return new Message(
        (char) header.at(4), Bytes.copyOf(in.readNBytes((int) header.littleEndian(28, 4))));
  }

  private void write(char kind, Bytes data) throws IOException {
    ByteBuffer message =
        ByteBuffer.allocate(HEADER_BYTES + data.size()).order(ByteOrder.LITTLE_ENDIAN);
    message.put(4, (byte) kind).put(6, (byte) 0xf0);
    message.put(8, mycall.getBytes(US_ASCII)).put(18, peer.getBytes(US_ASCII));
    message.putInt(28, data.size()).put(HEADER_BYTES, data.toArray());
    socket.getOutputStream().write(message.array());
    socket.getOutputStream().flush();
  }
}
