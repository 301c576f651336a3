package org.hostbin.station;

import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.settings.ChatMode;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.jspecify.annotations.Nullable;

/**
 * One transfer's time on a link. It holds the transfer to its contract, so that a plugin's mistake
 * shows at once and by name, and cannot reach the transfer that comes next.
 */
final class Turn implements TransferContext {
  private final Conversation on;
  private final String label;
  private final Alarm timer;
  private final Alarm watchdog;
  private @Nullable Transfer transfer;
  private @Nullable WatchedInbox inbox;
  private int callDepth;
  private boolean hasBegun;
  private boolean owesResult;
  private boolean released;

  Turn(Conversation on, TransferProtocol protocol, Scheduler clock) {
    this.on = on;
    label = protocol.label();
    timer = new Alarm(clock);
    watchdog = new Alarm(clock);
  }

  void startSending(TransferProtocol protocol, OutgoingFile file) {
    hasBegun = true;
    owesResult = true;
    start(protocol.sender(file, this));
  }

  void startReceiving(TransferProtocol protocol, Inbox target) {
    inbox =
        new WatchedInbox(
            target, label, on.aftermath, then -> on.contained(() -> call(any -> then.run())));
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
          silenceLimit(), () -> on.contained(() -> require(false, "waits without a timer")));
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
    if (inbox != null) {
      inbox.keepOpenFiles();
    }
  }

  private void require(boolean condition, String mistake) {
    checkState(condition, "the protocol '%s' %s", label, mistake);
  }

  private void requireItsTurn() {
    require(!released, "used the link after releasing it");
    require(callDepth > 0, "used the link outside a call to its transfer");
  }

  @Override
  public void send(Bytes bytes) {
    requireItsTurn();
    on.send(bytes);
  }

  @Override
  public void setTimer(Duration delay) {
    requireItsTurn();
    watchdog.cancel();
    timer.set(delay, () -> on.timedOut(this));
  }

  @Override
  public void report(TransferEvent event) {
    requireItsTurn();
    if (event instanceof TransferEvent.Started) {
      hasBegun = true;
      owesResult = true;
    } else if (event instanceof TransferEvent.Finished finished) {
      require(owesResult || inbox != null, "reported two results for one file");
      require(
          inbox == null || inbox.takeStoredFile() || !finished.result().outcome().isComplete(),
          "reported a file that it did not commit");
      owesResult = false;
      if (inbox != null) {
        on.aftermath.finished(finished.result().outcome());
      }
    }
    on.report(event);
  }

  @Override
  public void release(Bytes unread) {
    requireItsTurn();
    require(!owesResult, "released the link without reporting a result");
    end();
    on.released(this, unread);
  }

  @Override
  public int maxFrameBytes() {
    return on.maxFrameBytes();
  }

  @Override
  public boolean isPacketRadio() {
    return on.isPacketRadio();
  }

  @Override
  public boolean peerIsBbs() {
    return on.peerIsBbs();
  }

  @Override
  public boolean allowsChat(boolean peerHasShownIt) {
    return on.chatMode() == ChatMode.ON || (on.chatMode() == ChatMode.AUTO && peerHasShownIt);
  }

  @Override
  public Duration silenceLimit() {
    return on.silenceLimit();
  }

  @Override
  public boolean hasRoom() {
    return on.hasRoom();
  }

  @Override
  public long sentBytes() {
    return on.sentBytes();
  }

  @Override
  public long acknowledgedBytes() {
    return on.acknowledgedBytes();
  }

  @Override
  public boolean endedWithCarriageReturn() {
    return on.endedWithCarriageReturn();
  }
}
