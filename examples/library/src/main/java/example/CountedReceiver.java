package example;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** The receiving side of {@link CountedProtocol}. */
final class CountedReceiver implements Transfer {
  private static final Pattern HEADER = Pattern.compile("FILE (\\d{1,18}) (\\w{64}) (.*)");
  private static final int MAX_HEADER_BYTES = 400;

  private final Inbox inbox;
  private final TransferContext context;
  private Bytes header = Bytes.EMPTY;
  private IncomingFile file;
  private long length = Offer.UNKNOWN_LENGTH;
  private String hash;

  CountedReceiver(Inbox inbox, TransferContext context) {
    this.inbox = inbox;
    this.context = context;
  }

  @Override
  public void start() {
    context.setTimer(context.silenceLimit());
  }

  @Override
  public void received(Bytes frame) {
    context.setTimer(context.silenceLimit());
    try {
      if (file == null) {
        readHeader(frame);
      } else {
        store(frame);
      }
    } catch (IOException failure) {
      fail(Outcome.FILE_ERROR, failure.getMessage());
    }
  }

  private void readHeader(Bytes frame) throws IOException {
    header = header.concat(frame);
    int end = header.latin1().indexOf('\r');
    Matcher fields = HEADER.matcher(Text.decode(header.take(Math.max(0, end))));
    if (fields.matches()) {
      length = Long.parseLong(fields.group(1));
      hash = fields.group(2);
      file = inbox.open(new Offer(fields.group(3), length, OptionalInt.empty(), Optional.empty()));
      file.truncate(0);
      context.report(new TransferEvent.Started(file.name(), length, 0));
      store(header.drop(end + 1));
    } else if (end >= 0 || header.size() > MAX_HEADER_BYTES) {
      fail(Outcome.REFUSED, "that was no header");
    }
  }

  private void store(Bytes data) throws IOException {
    file.write(file.size(), data.take(length - file.size()));
    context.report(new TransferEvent.Progress(file.size()));
    if (file.size() < length) {
      return;
    } else if (CountedProtocol.hashOf(file).equals(hash)) {
      String name = file.commit();
      context.send(CountedProtocol.YES);
      finish(new TransferResult(name, length, 0, length, Outcome.VERIFIED, ""));
    } else {
      fail(Outcome.DAMAGED, "its hash is wrong");
    }
  }

  @Override
  public void timedOut() {
    fail(Outcome.BROKEN, "the sender is silent");
  }

  @Override
  public void cancel() {
    fail(Outcome.CANCELLED, "stopped");
  }

  @Override
  public void interrupted(Interruption kind, String reason) {
    fail(Outcome.BROKEN, reason);
  }

  private void fail(Outcome outcome, String detail) {
    if (file != null) {
      file.discard();
    }
    context.send(CountedProtocol.NO);
    finish(new TransferResult(file == null ? "" : file.name(), length, 0, 0, outcome, detail));
  }

  private void finish(TransferResult result) {
    context.report(new TransferEvent.Finished(result));
    context.release(Bytes.EMPTY);
  }
}
