package org.hostbin.live;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import org.hostbin.base.IoErrors;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.station.Conversation;
import org.hostbin.station.Doubt;
import org.hostbin.station.Errand;
import org.hostbin.station.Station;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Does on a link what a program asks for, and listens for text and offers in between. Every change
 * of what the link is used for is in this file.
 */
final class ManualErrand implements Errand {
  private static final TransferProtocol BIN = BinProtocol.USUAL;
  private static final TransferProtocol YAPP = new YappProtocol();

  /** After these, the rest of a download may still be on its way. */
  private static final Set<Outcome> STOPPED_HERE =
      Set.of(Outcome.CANCELLED, Outcome.FILE_ERROR, Outcome.DAMAGED);

  private enum Mode {
    LISTENING,
    RECEIVING,
    /** Our offer has not been answered. */
    OFFERING,
    SENDING,
    /** The link is not up yet. */
    EARLY,
    /** The link is not to be used any more. */
    OVER
  }

  private final LineQueue lines;
  private final OfferDesk offers;
  private final Teller teller;
  private final Scheduler scheduler;
  private final Orders orders;
  private final Doubt doubt;
  private final Leftover leftover;
  private final Settling settling;
  private Mode mode = Mode.EARLY;
  private TransferProtocol protocol = BIN;
  private @Nullable Conversation conversation;
  private @Nullable Outcome lastOutcome;
  private boolean isInherited;

  ManualErrand(Station station, LineQueue lines, OfferDesk offers, Teller teller) {
    this.lines = lines;
    this.offers = offers;
    this.teller = teller;
    scheduler = station.scheduler();
    orders = new Orders(teller);
    doubt = new Doubt(station, Doubt::isUnaskedOffer);
    leftover = new Leftover(scheduler, station.silenceLimit());
    settling = new Settling(scheduler, this::proceed);
    offers.whenSettled(this::listen, this::proceed);
  }

  private Conversation on() {
    return requireNonNull(conversation);
  }

  private boolean isUsable() {
    return mode != Mode.EARLY && mode != Mode.OVER;
  }

  private void enter(Mode next) {
    mode = mode == Mode.OVER ? mode : next;
    teller.setSending(next == Mode.OFFERING || next == Mode.SENDING);
  }

  @Override
  public void startInDoubt(Runnable proved) {
    isInherited = true;
    leftover.expect();
  }

  @Override
  public void begin(Conversation begun) {
    conversation = begun;
    listen();
  }

  void add(Order order) {
    if (mode == Mode.OVER) {
      order.fail(Outcome.BROKEN, "the connection has ended");
    } else if (order instanceof Order.Receive receive && !order.protocol().carriesOneFile()) {
      orders.await(receive);
      if (offers.isDeciding()) {
        offers.expect(receive.name());
      } else if (mode == Mode.LISTENING) {
        listen();
      }
    } else {
      orders.queue(order);
      proceed();
    }
  }

  private void listen() {
    listenWith(orders.awaited().map(Order::protocol).orElse(BIN));
  }

  private void listenWith(TransferProtocol chosen) {
    protocol = chosen;
    on().startReceiving(chosen, offers);
    orders.settle(Outcome.CANCELLED, FailureReasons.STOPPED);
    enter(Mode.LISTENING);
    lastOutcome = null;
    offers.expectNothing();
    orders.awaited().ifPresent(awaited -> offers.expect(awaited.name()));
    // A timer may have ended the transfer, and then no event of the link follows.
    scheduler.execute(this::proceed);
  }

  /** Sends the lines that may go, and starts the next order if the link is free for it. */
  void proceed() {
    if (!isUsable()) {
      return;
    }
    boolean isFree = mode == Mode.LISTENING && !offers.isDeciding();
    if (!offers.isDeciding() && lines.size() > 0) {
      leftover.operatorSpoke();
      on().contained(() -> lines.sendWith(isFree ? on().maxFrameBytes() : 0, on()::say));
    }
    teller.linesHeld(isFree ? 0 : lines.size());
    if (settling.isOver(on())
        && isFree
        && !doubt.isRaised()
        && lines.size() == 0
        && orders.hasNext()) {
      on().contained(this::startNext);
    }
  }

  private void startNext() {
    // The listening receiver goes first, so that nothing it reports is taken for this order.
    offers.expectNothing();
    on().cancelTransfer();
    leftover.forget();
    Order order = orders.startNext();
    protocol = order.protocol();
    try {
      Optional<OutgoingFile> file = orders.fileOf(order);
      enter(file.isPresent() ? Mode.OFFERING : Mode.RECEIVING);
      if (file.isPresent()) {
        on().startSending(protocol, file.get());
      } else {
        offers.expect(order.name());
        on().startReceiving(protocol, offers);
      }
    } catch (IOException failure) {
      orders.settle(Outcome.FILE_ERROR, "cannot read it: " + IoErrors.reason(failure));
      listen();
    }
  }

  @Override
  public boolean admits(Conversation on, Bytes frame) {
    if (isLeftover(frame) || !doubt.admits(on, frame)) {
      return false;
    } else if (mode == Mode.OFFERING && Doubt.isUnaskedOffer(frame)) {
      teller.notice("Both stations are offering a file. Agree on who goes first, and try again.");
      stopTransfer();
      return false;
    } else if (mode == Mode.LISTENING && frame.endsWith(YappProtocol.opening())) {
      listenWith(YAPP);
    } else if (mode == Mode.LISTENING && BIN.isOffer(frame) && !(protocol instanceof BinProtocol)) {
      listenWith(BIN);
    }
    return true;
  }

  private boolean isLeftover(Bytes frame) {
    Leftover.Verdict verdict = leftover.judge(frame);
    isInherited &= verdict != Leftover.Verdict.READ;
    if (verdict == Leftover.Verdict.ONLY_SHOW) {
      teller.tell((listener, connection) -> listener.text(connection, frame));
    } else if (verdict == Leftover.Verdict.DROP && isInherited) {
      // So that the sender calls again and resumes, instead of sending the rest in vain.
      teller.notice("Disconnecting: this link is in the middle of a file from before.");
      close(on());
    } else if (verdict == Leftover.Verdict.DROP) {
      settling.restart(on());
    }
    return verdict != Leftover.Verdict.READ;
  }

  @Override
  public void observe(Conversation on, TransferEvent event) {
    boolean concernsFile =
        event instanceof TransferEvent.Started || event instanceof TransferEvent.Finished;
    if (concernsFile && mode == Mode.LISTENING) {
      // Also after a refusal: the receiver may have pushed data to pass over.
      orders.offerCame();
      enter(Mode.RECEIVING);
    }
    if (event instanceof TransferEvent.Started) {
      on.errandTimer().cancel();
      enter(mode == Mode.OFFERING ? Mode.SENDING : mode);
    } else if (event instanceof TransferEvent.Unsettled) {
      leftover.expect();
    } else if (event instanceof TransferEvent.Finished finished) {
      lastOutcome = finished.result().outcome();
      if (mode == Mode.RECEIVING && STOPPED_HERE.contains(lastOutcome)) {
        leftover.expect();
      }
      orders.complete(finished.result());
    }
  }

  @Override
  public void caughtUp(Conversation on) {
    proceed();
  }

  @Override
  public void released(Conversation on) {
    if (lastOutcome == Outcome.BROKEN) {
      // More of the file may be on its way in either direction, and would be read as text.
      mode = Mode.OVER;
      on.drop();
    } else if (lastOutcome == Outcome.UNANSWERED) {
      stopTransfer();
    } else {
      orders.settle(Outcome.UNANSWERED, "no file came");
      listen();
    }
  }

  @Override
  public void disturbed(Conversation on, LinkEvent.Disturbed event) {
    if (mode == Mode.LISTENING) {
      teller.notice("Text may be missing or repeated here: " + event.reason() + ".");
    } else if (mode == Mode.RECEIVING && event.peerKnows()) {
      // A caller that lost the link and has called again looks like this from here.
      doubt.raise(() -> {});
      on.errandTimer().set(on.silenceLimit(), on::close);
    } else {
      mode = Mode.OVER;
      on.drop();
      return;
    }
    listen();
  }

  void abort() {
    orders.cancelWaiting(Outcome.CANCELLED, FailureReasons.STOPPED);
    while (offers.isDeciding()) {
      offers.refuse(FailureReasons.STOPPED);
    }
    if (isUsable()) {
      stopTransfer();
    }
  }

  private void stopTransfer() {
    Mode was = mode;
    on().cancelTransfer();
    if (was == Mode.OFFERING && protocol instanceof BinProtocol) {
      // The link stays, and a late #OK# would make the peer store our next lines as the file.
      on().send(BinProtocol.withdrawal());
    } else if (was == Mode.RECEIVING) {
      leftover.expect();
    }
    if (was != Mode.LISTENING) {
      settling.restart(on());
    }
    listen();
  }

  void close(Conversation on) {
    abort();
    if (isUsable()) {
      lines.sendWith(on.maxFrameBytes(), this::sendAsText);
      teller.linesHeld(0);
    }
    mode = Mode.OVER;
    on.close();
  }

  private boolean sendAsText(Bytes line) {
    on().send(line.concat(Bytes.of('\r')));
    return true;
  }

  void linkEnded(String reason) {
    mode = Mode.OVER;
    orders.settle(Outcome.BROKEN, reason);
    orders.cancelWaiting(Outcome.BROKEN, reason);
    if (lines.size() > 0) {
      teller.notice("Lines that could not be sent: " + lines.size() + ".");
    }
  }
}
