package org.hostbin.live;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.hostbin.bytes.IoErrors;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.station.Conversation;
import org.hostbin.station.Doubt;
import org.hostbin.station.Errand;
import org.hostbin.station.Station;
import org.hostbin.store.SourceFile;
import org.hostbin.time.Scheduler;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.hostbin.transfer.bin.BinProtocol;
import org.hostbin.transfer.yapp.YappProtocol;
import org.jspecify.annotations.Nullable;

/** Does on a link what a program asks for, and listens for text and offers in between. */
final class ManualErrand implements Errand {
  private static final String STOPPED = "stopped by the operator";
  private static final TransferProtocol YAPP = new YappProtocol();

  private enum Mode {
    LISTENING,
    RECEIVING,
    /** Our offer has not been answered. */
    OFFERING,
    SENDING,
    /** The link is not up yet, or is not to be used any more. */
    SILENT
  }

  private final LineQueue lines;
  private final OfferDesk offers;
  private final Teller teller;
  private final Scheduler scheduler;
  private final Doubt doubt;
  private final Leftover leftover;
  private final Deque<Order> orders = new ArrayDeque<>();
  private Mode mode = Mode.SILENT;
  private @Nullable Conversation conversation;
  private @Nullable Order running;

  /** Waits for the peer to offer something, and holds no other order up meanwhile. */
  private Order.@Nullable Receive awaited;

  private @Nullable SourceFile openFile;
  private boolean isBroken;
  private boolean isOver;

  ManualErrand(Station station, LineQueue lines, OfferDesk offers, Teller teller) {
    this.lines = lines;
    this.offers = offers;
    this.teller = teller;
    scheduler = station.scheduler();
    doubt = new Doubt(station, frame -> BinProtocol.USUAL.isOffer(frame) || YAPP.isOffer(frame));
    leftover = new Leftover(scheduler);
    offers.whenSettled(this::listen, this::proceed);
  }

  @Override
  public void begin(Conversation begun) {
    conversation = begun;
    listen();
  }

  void add(Order order) {
    if (isOver) {
      order.fail(Outcome.BROKEN, "the connection has ended");
    } else if (order instanceof Order.Receive receive && !order.protocol().carriesOneFile()) {
      await(receive);
    } else {
      orders.add(order);
      proceed();
    }
  }

  private void await(Order.Receive receive) {
    if (awaited != null) {
      awaited.fail(Outcome.CANCELLED, STOPPED);
    }
    awaited = receive;
    if (offers.isDeciding()) {
      offers.expect(receive.name());
    } else if (mode == Mode.LISTENING) {
      listen();
    }
  }

  /** Stops any transfer, and settles its order if it has not reported. */
  private void listen() {
    listenWith(awaited == null ? BinProtocol.USUAL : awaited.protocol());
  }

  private void listenWith(TransferProtocol protocol) {
    Conversation on = requireNonNull(conversation);
    on.contained(() -> on.replace(protocol.receiver(offers, on)));
    settleRunning(Outcome.CANCELLED, STOPPED);
    enter(Mode.LISTENING);
    offers.expectNothing();
    if (awaited != null) {
      offers.expect(awaited.name());
    }
    // A timer may have ended the transfer, and then no event of the link follows.
    scheduler.execute(this::proceed);
  }

  private void enter(Mode next) {
    mode = next;
    teller.setSending(next == Mode.OFFERING || next == Mode.SENDING);
  }

  /** Sends the lines that may go, and starts the next order if the link is free for it. */
  void proceed() {
    Conversation on = conversation;
    if (on == null || mode == Mode.SILENT) {
      return;
    }
    boolean isFree = mode == Mode.LISTENING && !offers.isDeciding();
    if (!offers.isDeciding()) {
      lines.sendWith(isFree ? on.maxFrameBytes() : 0, on::say);
    }
    teller.linesHeld(isFree ? 0 : lines.size());
    if (isFree && !doubt.isRaised() && lines.size() == 0 && !orders.isEmpty()) {
      on.contained(() -> start(on, orders.removeFirst()));
    }
  }

  private void start(Conversation on, Order order) {
    offers.expectNothing();
    try {
      OutgoingFile file = order instanceof Order.Send send ? send.file() : null;
      if (order instanceof Order.SendPath send) {
        file = openFile = new SourceFile(send.path());
      }
      // The listening receiver goes first, so that nothing it reports is taken for this order.
      on.cancelTransfer();
      running = order;
      enter(file == null ? Mode.RECEIVING : Mode.OFFERING);
      if (file == null) {
        offers.expect(order.name());
      }
      on.replace(
          file == null ? order.protocol().receiver(offers, on) : order.protocol().sender(file, on));
    } catch (IOException failure) {
      running = order;
      enter(Mode.OFFERING);
      settleRunning(Outcome.FILE_ERROR, "cannot read it: " + IoErrors.reason(failure));
      listen();
    }
  }

  @Override
  public boolean admits(Conversation on, Bytes frame) {
    if (leftover.includes(frame) || !doubt.admits(on, frame)) {
      return false;
    } else if (mode == Mode.LISTENING && frame.endsWith(YappProtocol.opening())) {
      listenWith(YAPP);
    }
    return true;
  }

  @Override
  public void observe(Conversation on, TransferEvent event) {
    if (event instanceof TransferEvent.Started && mode != Mode.SILENT) {
      on.errandTimer().cancel();
      if (mode == Mode.LISTENING) {
        running = awaited;
        awaited = null;
      }
      enter(mode == Mode.OFFERING || mode == Mode.SENDING ? Mode.SENDING : Mode.RECEIVING);
    } else if (event instanceof TransferEvent.Finished finished) {
      finished(finished.result());
    }
  }

  private void finished(TransferResult result) {
    Order order = running;
    if (mode == Mode.LISTENING) {
      order = awaited;
      awaited = null;
    } else if (mode == Mode.RECEIVING && result.outcome() == Outcome.CANCELLED) {
      leftover.expect();
    }
    running = null;
    isBroken = result.outcome() == Outcome.BROKEN;
    if (order != null) {
      order.result().complete(result);
    }
  }

  @Override
  public void caughtUp(Conversation on) {
    proceed();
  }

  @Override
  public void released(Conversation on) {
    if (isBroken) {
      // More of the file may be on its way in either direction, and would be read as text.
      mode = Mode.SILENT;
      on.drop();
    } else {
      settleRunning(Outcome.UNANSWERED, "no file came");
      listen();
    }
  }

  @Override
  public void disturbed(Conversation on, LinkEvent.Disturbed event) {
    boolean wasBusy = mode != Mode.LISTENING;
    isBroken = false;
    if (wasBusy && (mode != Mode.RECEIVING || !event.peerKnows())) {
      mode = Mode.SILENT;
      on.drop();
      return;
    } else if (wasBusy) {
      // A caller that lost the link and has called again looks like this from here.
      doubt.raise(() -> {});
      on.errandTimer().set(on.silenceLimit(), on::close);
    } else {
      teller.notice("Text may be missing or repeated here: " + event.reason() + ".");
    }
    listen();
  }

  void abort() {
    cancelOrders(Outcome.CANCELLED, STOPPED);
    if (offers.isDeciding()) {
      offers.refuse(STOPPED);
    } else if (conversation != null && mode != Mode.SILENT) {
      boolean wasOnOffer =
          mode == Mode.OFFERING && running != null && running.protocol() instanceof BinProtocol;
      conversation.cancelTransfer();
      if (wasOnOffer) {
        // The link stays, and a late #OK# would make the peer store our next lines as the file.
        conversation.send(BinProtocol.withdrawal());
      }
      listen();
    }
  }

  void close(Conversation on) {
    abort();
    if (mode != Mode.SILENT) {
      lines.sendWith(on.maxFrameBytes(), joined -> sendAsText(on, joined));
      teller.linesHeld(0);
    }
    mode = Mode.SILENT;
    isOver = true;
    on.close();
  }

  private static boolean sendAsText(Conversation on, Bytes line) {
    on.send(line.concat(Bytes.of('\r')));
    return true;
  }

  void linkEnded(String reason) {
    isOver = true;
    settleRunning(Outcome.BROKEN, reason);
    cancelOrders(Outcome.BROKEN, reason);
    mode = Mode.SILENT;
    if (lines.size() > 0) {
      teller.notice("Lines that could not be sent: " + lines.size() + ".");
    }
  }

  private void cancelOrders(Outcome outcome, String detail) {
    List<Order> cancelled = new ArrayList<>(orders);
    orders.clear();
    if (awaited != null) {
      cancelled.add(awaited);
      awaited = null;
    }
    cancelled.forEach(order -> order.fail(outcome, detail));
  }

  private void settleRunning(Outcome outcome, String detail) {
    if (openFile != null) {
      openFile.close();
      openFile = null;
    }
    Order order = running;
    running = null;
    if (order != null) {
      teller.finished(Order.unmoved(order.name(), outcome, detail));
      order.fail(outcome, detail);
    }
  }
}
