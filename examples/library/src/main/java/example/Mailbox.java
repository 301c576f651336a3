package example;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.hostbin.Hostbin;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.radio.Tnc;
import org.hostbin.transfer.TransferResult;

/** Takes PORT MYCALL FOLDER, greets one caller and takes its files if they are small. */
public final class Mailbox implements Listener {
  private final CompletableFuture<String> over = new CompletableFuture<>();

  public static void main(String[] args) throws IOException {
    Mailbox mailbox = new Mailbox();
    Hostbin hostbin = new Hostbin().listener(mailbox).answerCalls().downloads(Path.of(args[2]));
    try (Tnc tnc = hostbin.open(args[0], Callsign.parse(args[1]))) {
      System.out.println("Waiting for a call to " + tnc.mycall());
      System.out.println(Text.printable(mailbox.over.join()));
    }
  }

  @Override
  public void connected(Connection connection) {
    connection.sendLine(Bytes.ofUtf8("Hello. Send me a file."));
  }

  @Override
  public void offered(Connection connection, FileOffer offer) {
    if (offer.length() <= 100_000) {
      offer.acceptAutomatically();
    } else {
      offer.reject("too large");
    }
  }

  @Override
  public void progress(Connection connection, Progress progress) {
    System.out.println(progress.percent() + "%");
  }

  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    System.out.println(Text.printable(result.inWords(sending)));
  }

  @Override
  public void ended(Connection connection, LinkEvent.Ended end) {
    over.complete(end.reason());
  }

  @Override
  public void failed(String message) {
    over.complete(message);
  }
}
