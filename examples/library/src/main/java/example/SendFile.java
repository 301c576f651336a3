package example;

import java.io.IOException;
import java.nio.file.Path;
import org.hostbin.Hostbin;
import org.hostbin.Protocols;
import org.hostbin.data.Text;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Tnc;
import org.hostbin.transfer.TransferResult;

/** Takes PORT MYCALL CALL FILE, and sends the file. */
public final class SendFile {
  public static void main(String[] args) throws IOException {
    Hostbin hostbin = new Hostbin().profile("generic");
    try (Tnc tnc = hostbin.open(args[0], Callsign.parse(args[1]))) {
      Connection connection = tnc.call(Call.to(Route.parse(args[2])).withRetries(3));
      TransferResult result = connection.send(Path.of(args[3]), Protocols.bin()).join();
      System.out.println(Text.printable(result.inWords(true)));
    }
  }
}
