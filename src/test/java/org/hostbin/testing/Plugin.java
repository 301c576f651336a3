package org.hostbin.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.data.Bytes;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * A protocol that hostbin does not know, for files of one frame: {@code PLUG name}, a CR and the
 * bytes, answered with Y or N.
 *
 * @param asksFirst whether its receiver calls {@link Inbox#consider}, which a plugin need not
 */
public record Plugin(boolean asksFirst) implements TransferProtocol {
  private static final Bytes OPENING = Content.text("PLUG ");

  @Override
  public String label() {
    return "plug";
  }

  @Override
  public boolean canResume() {
    return false;
  }

  @Override
  public boolean carriesOneFile() {
    return false;
  }

  @Override
  public boolean isOffer(Bytes frame) {
    return frame.startsWith(OPENING);
  }

  @Override
  public Transfer sender(OutgoingFile file, TransferContext context) {
    return new Side(context, file.name()) {
      @Override
      public void start() {
        try {
          context.send(OPENING.concat(Content.text(name + "\r")).concat(file.readAll()));
          context.setTimer(context.silenceLimit());
        } catch (IOException failure) {
          throw new UncheckedIOException(failure);
        }
      }

      @Override
      public void received(Bytes frame) {
        if (frame.latin1().matches("[YN]")) {
          finish(frame.at(0) == 'Y' ? Outcome.UNVERIFIED : Outcome.REFUSED);
        }
      }
    };
  }

  @Override
  public Transfer receiver(Inbox inbox, TransferContext context) {
    return new Side(context, null) {
      @Override
      public void start() {}

      @Override
      public void received(Bytes frame) {
        if (!isOffer(frame)) {
          context.report(new TransferEvent.Said(frame));
          return;
        }
        int lineEnd = frame.latin1().indexOf('\r');
        Bytes content = frame.drop(lineEnd + 1);
        name = frame.slice(OPENING.size(), lineEnd).latin1();
        Offer offer = new Offer(name, content.size(), OptionalInt.empty(), Optional.empty());
        if (asksFirst) {
          inbox.consider(offer, false, () -> store(offer, content));
        } else {
          store(offer, content);
        }
      }

      private void store(Offer offer, Bytes content) {
        try {
          IncomingFile file = inbox.open(offer);
          file.write(0, content);
          name = file.commit();
          context.send(Content.text("Y"));
          finish(Outcome.UNVERIFIED);
        } catch (IOException refusal) {
          context.send(Content.text("N"));
          finish(Outcome.REFUSED);
        }
      }
    };
  }

  private abstract static class Side implements Transfer {
    private final TransferContext link;

    /** Null until there is a file. */
    String name;

    Side(TransferContext link, String name) {
      this.link = link;
      this.name = name;
    }

    void finish(Outcome outcome) {
      if (name != null) {
        link.report(new TransferEvent.Finished(new TransferResult(name, -1, 0, 0, outcome, "")));
      }
      link.release(Bytes.EMPTY);
    }

    @Override
    public void timedOut() {
      finish(Outcome.UNANSWERED);
    }

    @Override
    public void cancel() {
      finish(Outcome.CANCELLED);
    }

    @Override
    public void interrupted(Interruption kind, String reason) {
      finish(Outcome.BROKEN);
    }
  }
}
