package org.hostbin.station;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.hostbin.protocol.support.ForwardingFile;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;

/** The inbox of one {@link Turn}, which knows what became of the files that were opened in it. */
final class WatchedInbox implements Inbox {
  private final Inbox inbox;
  private final String protocol;
  private final Aftermath aftermath;
  private final Consumer<Runnable> asCall;
  private final Set<IncomingFile> open = new HashSet<>();
  private boolean hasStoredFile;

  /** {@code asCall} runs a late answer to an offer like any other call to the transfer. */
  WatchedInbox(Inbox inbox, String protocol, Aftermath aftermath, Consumer<Runnable> asCall) {
    this.protocol = protocol;
    this.aftermath = aftermath;
    this.inbox = inbox;
    this.asCall = asCall;
  }

  @Override
  public void consider(Offer offer, boolean senderWaits, Runnable then) {
    inbox.consider(offer, senderWaits, () -> asCall.accept(then));
  }

  @Override
  public IncomingFile open(Offer offer) throws IOException {
    aftermath.check(protocol, offer);
    IncomingFile file =
        new ForwardingFile(inbox.open(offer)) {
          @Override
          public Optional<FinishedCopy> finishedCopy() {
            Optional<FinishedCopy> copy = super.finishedCopy();
            hasStoredFile |= copy.isPresent();
            return copy;
          }

          @Override
          protected void ended(boolean committed) {
            open.remove(this);
            hasStoredFile |= committed;
          }
        };
    open.add(file);
    return file;
  }

  /** Whether a file was committed, or found to be there, since this was last asked. */
  boolean takeStoredFile() {
    boolean stored = hasStoredFile;
    hasStoredFile = false;
    return stored;
  }

  /** A file that stayed open would be refused at every later attempt. */
  void keepOpenFiles() {
    List.copyOf(open).forEach(IncomingFile::keep);
  }
}
