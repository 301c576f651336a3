package org.hostbin.station;

import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.protocol.compress.ModelSupply;
import org.hostbin.protocol.support.AirBytesShare;
import org.hostbin.protocol.support.FollowingFiles;
import org.hostbin.protocol.support.ListInbox;
import org.hostbin.protocol.support.Nonces;
import org.hostbin.protocol.support.PeerWording;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.jspecify.annotations.Nullable;

/**
 * The {@link TransferContext} of one transfer. It checks that the transfer keeps to its contract,
 * so that a plugin's mistake is reported at once and by name, and cannot affect the next transfer.
 */
final class CheckedTransferContext
    implements TransferContext,
        PeerWording.Source,
        ModelSupply.Source,
        FollowingFiles.Source,
        AirBytesShare,
        Nonces {
  final TransferProtocol protocol;

  private final TransferRunner runner;
  private final TrackedLink link;
  private final Scheduler scheduler;
  private final Alarm timer;
  private final Alarm watchdog;
  private final Alarm advice;
  private final ModelBudget.Share models;
  private final QueuedFiles following;
  private @Nullable Transfer transfer;
  private @Nullable TransferInbox inbox;
  private int callDepth;
  private boolean hasBegun;
  private boolean owesResult;
  private boolean released;

  CheckedTransferContext(TransferRunner runner, TransferProtocol protocol, StationContext station) {
    this.runner = runner;
    this.protocol = protocol;
    link = runner.link;
    scheduler = station.scheduler();
    timer = new Alarm(scheduler);
    watchdog = new Alarm(scheduler);
    advice = new Alarm(scheduler);
    models = station.models().new Share();
    following = new QueuedFiles(runner.queue, protocol, () -> owesResult = true);
  }

  void startSending(OutgoingFile file) {
    hasBegun = true;
    owesResult = true;
    advice.set(UnansweredOffer.ADVICE_DELAY, this::adviseOperator);
    start(protocol.sender(file, this));
  }

  private void adviseOperator() {
    // A batch has had an answer, although none of its files may have begun.
    if (!runner.queue.keepsPaths()) {
      runner.report(new TransferEvent.Notice(UnansweredOffer.advice(link, protocol)), true);
    }
  }

  void startReceiving(ListInbox target) {
    inbox =
        new TransferInbox(
            target,
            protocol,
            runner.frames,
            link.airBytes,
            then -> runner.catchFaults(() -> call(any -> then.run())));
    start(protocol.receiver(inbox, this));
  }

  private void start(@Nullable Transfer made) {
    require(made != null, "made no transfer");
    transfer = made;
    call(Transfer::start);
  }

  /** Every call to the transfer goes through here. */
  void call(Consumer<Transfer> action) {
    if (released || transfer == null) {
      return;
    }
    callDepth++;
    try {
      action.accept(transfer);
    } finally {
      callDepth--;
    }
    if (hasBegun && !released && !timer.isSet()) {
      watchdog.set(
          silenceLimit(), () -> runner.catchFaults(() -> require(false, "waits without a timer")));
    }
  }

  boolean isSending() {
    return inbox == null;
  }

  void stop(Consumer<Transfer> action) {
    call(action);
    require(released, "was stopped and did not release the link");
  }

  /** It gets no more calls, and whatever it has left open is closed. */
  void end() {
    released = true;
    timer.cancel();
    watchdog.cancel();
    advice.cancel();
    models.release();
    following.closeAll();
    if (inbox != null) {
      inbox.keepOpenFiles();
    }
  }

  private void require(boolean condition, String mistake) {
    checkState(condition, "the protocol '%s' %s", protocol.label(), mistake);
  }

  private void requireInCall() {
    require(!released, "used the link after releasing it");
    require(callDepth > 0, "used the link outside a call to its transfer");
  }

  @Override
  public void send(Bytes bytes) {
    requireInCall();
    link.airBytes.sent(bytes.size());
    link.send(bytes);
  }

  @Override
  public void setTimer(Duration delay) {
    requireInCall();
    watchdog.cancel();
    timer.set(delay, () -> runner.timedOut(this));
  }

  @Override
  public void report(TransferEvent event) {
    requireInCall();
    if (event instanceof TransferEvent.Started) {
      advice.cancel();
      hasBegun = true;
      owesResult = true;
    } else if (event instanceof TransferEvent.Finished finished) {
      require(owesResult || inbox != null, "reported two results for one file");
      require(
          inbox == null || !finished.result().outcome().isComplete() || inbox.takeStoredFile(),
          "reported a file that it did not commit");
      owesResult = false;
      link.airBytes.attemptEnded();
    }
    runner.report(event, isSending());
  }

  @Override
  public void release(Bytes unread) {
    requireInCall();
    require(!owesResult, "released the link without reporting a result");
    end();
    runner.released(this, unread);
  }

  @Override
  public PeerWording wording() {
    return runner.wording;
  }

  @Override
  public ModelSupply models() {
    return models;
  }

  @Override
  public FollowingFiles following() {
    return following;
  }

  @Override
  public void setShareOfNextResult(double fraction) {
    link.airBytes.setNextShare(fraction);
  }

  /** No caller can time an offer to the nanosecond, and a simulation still repeats exactly. */
  @Override
  public long nonce() {
    return scheduler.now().toNanos();
  }

  @Override
  public int maxFrameBytes() {
    return link.nextFrameBytes();
  }

  @Override
  public boolean isPacketRadio() {
    return link.isPacketRadio();
  }

  @Override
  public boolean peerIsBbs() {
    return link.peerIsBbs();
  }

  @Override
  public boolean allowsChat(boolean peerHasShownIt) {
    return link.allowsChat(peerHasShownIt);
  }

  @Override
  public boolean textMayBeFileData() {
    return runner.frames.textMayBeFileData();
  }

  @Override
  public Duration silenceLimit() {
    return link.silenceLimit();
  }

  @Override
  public boolean hasRoom() {
    return link.hasRoom();
  }

  @Override
  public long sentBytes() {
    return link.sentBytes();
  }

  @Override
  public long acknowledgedBytes() {
    return link.acknowledgedBytes();
  }

  @Override
  public boolean endedWithCarriageReturn() {
    return link.endedWithCarriageReturn();
  }
}
