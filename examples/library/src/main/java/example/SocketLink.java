package example;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.hostbin.Hostbin;
import org.hostbin.Protocols;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.transfer.TransferResult;

/** A TCP connection as a link. Takes HOST PORT PROTOCOL FILE, and sends the file over it. */
public final class SocketLink implements Link {
  private static final int MAX_WAITING_FRAMES = 8;

  private final Socket socket;
  private final ExecutorService writer = Executors.newSingleThreadExecutor();
  private final AtomicInteger waitingFrames = new AtomicInteger();
  private Consumer<LinkEvent> listener;
  private long writtenBytes;

  public static void main(String[] args) throws IOException {
    Link link = new SocketLink(new Socket(args[0], Integer.parseInt(args[1])));
    Connection connection = new Hostbin().attach(link);
    TransferResult result = connection.send(Path.of(args[3]), Protocols.named(args[2])).join();
    System.out.println(Text.printable(result.inWords(true)));
    connection.disconnect();
  }

  SocketLink(Socket socket) {
    this.socket = socket;
  }

  @Override
  public void listen(Consumer<LinkEvent> listener) {
    this.listener = listener;
    listener.accept(new LinkEvent.Connected(false));
    new Thread(this::read).start();
  }

  private void read() {
    LinkEvent.Ended end = new LinkEvent.Ended(LinkEvent.Cause.CLOSED, "disconnected");
    try (socket) {
      InputStream in = socket.getInputStream();
      byte[] buffer = new byte[maxFrameBytes()];
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        tell(new LinkEvent.Received(Bytes.copyOf(buffer, 0, count)));
      }
    } catch (IOException failure) {
      end = new LinkEvent.Ended(LinkEvent.Cause.FAILED, failure.toString());
    }
    synchronized (this) {
      tell(end);
      writer.shutdownNow();
    }
  }

  /** Two threads have news, which must come one after another, and not after the end. */
  private synchronized void tell(LinkEvent event) {
    if (!writer.isShutdown()) {
      listener.accept(event);
    }
  }

  /** hostbin's thread must not wait for the socket. */
  private synchronized void later(Runnable task) {
    if (!writer.isShutdown()) {
      writer.execute(task);
    }
  }

  @Override
  public void send(Bytes frame) {
    waitingFrames.incrementAndGet();
    later(() -> write(frame));
  }

  private void write(Bytes frame) {
    try {
      socket.getOutputStream().write(frame.toArray());
      writtenBytes += frame.size();
      waitingFrames.decrementAndGet();
      tell(new LinkEvent.Acknowledged(writtenBytes));
    } catch (IOException failure) {
      drop();
    }
  }

  @Override
  public boolean hasRoom() {
    return waitingFrames.get() < MAX_WAITING_FRAMES;
  }

  @Override
  public void close() {
    later(this::drop);
  }

  @Override
  public void drop() {
    try {
      socket.shutdownInput();
    } catch (IOException alreadyClosed) {
      // The reader has noticed, or is about to.
    }
  }

  @Override
  public Optional<Route> route() {
    return Optional.empty();
  }

  @Override
  public int maxFrameBytes() {
    return 256;
  }

  @Override
  public boolean isPacketRadio() {
    return false;
  }
}
