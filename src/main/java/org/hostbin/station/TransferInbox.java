package org.hostbin.station;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.hostbin.protocol.support.ForwardingFile;
import org.hostbin.protocol.support.ListInbox;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferProtocol;

/** The inbox of one transfer. It keeps track of the files that the transfer opens in it. */
final class TransferInbox implements ListInbox {
  private final ListInbox inbox;
  private final TransferProtocol protocol;
  private final FrameClassifier frames;
  private final AirBytes airBytes;
  private final Consumer<Runnable> callTransfer;
  private final Set<IncomingFile> open = new HashSet<>();
  private int storedFiles;

  /** {@code callTransfer} runs the answer to an offer like any other call to the transfer. */
  TransferInbox(
      ListInbox inbox,
      TransferProtocol protocol,
      FrameClassifier frames,
      AirBytes airBytes,
      Consumer<Runnable> callTransfer) {
    this.airBytes = airBytes;
    this.inbox = inbox;
    this.protocol = protocol;
    this.frames = frames;
    this.callTransfer = callTransfer;
  }

  @Override
  public void consider(Offer offer, boolean senderWaits, Runnable then) {
    airBytes.offerArrived();
    if (frames.isPieceOfFailedFile(protocol, offer)) {
      then.run();
    } else {
      inbox.consider(offer, senderWaits, () -> callTransfer.accept(then));
    }
  }

  @Override
  public void considerListed(Offer offer, String path, boolean wasInHeader, Runnable then) {
    inbox.considerListed(offer, path, wasInHeader, () -> callTransfer.accept(then));
  }

  @Override
  public IncomingFile open(Offer offer) throws IOException {
    if (frames.isPieceOfFailedFile(protocol, offer)) {
      throw new IOException("it has no checksum, and may be part of the file that failed");
    }
    frames.downloadOpened(protocol, offer);
    IncomingFile file =
        new ForwardingFile(inbox.open(offer)) {
          @Override
          public Optional<FinishedCopy> finishedCopy() {
            Optional<FinishedCopy> copy = super.finishedCopy();
            storedFiles += copy.isPresent() ? 1 : 0;
            return copy;
          }

          @Override
          protected void ended(boolean committed) {
            open.remove(this);
            storedFiles += committed ? 1 : 0;
          }
        };
    open.add(file);
    return file;
  }

  /** Whether a file was committed, or found to be there, that has had no result yet. */
  boolean takeStoredFile() {
    return storedFiles-- > 0;
  }

  /** A file that stayed open would keep its lock, and be refused at every later attempt. */
  void keepOpenFiles() {
    List.copyOf(open).forEach(IncomingFile::keep);
  }
}
