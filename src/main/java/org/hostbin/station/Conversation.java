package org.hostbin.station;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.hostbin.bytes.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.time.Alarm;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferContext;
import org.hostbin.transfer.TransferEvent;
import org.jspecify.annotations.Nullable;

/** Joins one link to whichever transfer is using it; in between, what arrives is text. */
public final class Conversation implements TransferContext {
  /** The name of a peer that has no callsign. */
  private static final String DIRECT = "direct";

  /** Typed lines wait while this much is unacknowledged; two windows of file data are less. */
  private static final int MAX_BACKLOG_BYTES = 4096;

  /** A BBS's system identifier, or the words with which F6FBB starts a transfer. */
  private static final Pattern BBS_SIGN =
      Pattern.compile("^\\[[^\\]]+-[^\\]]*\\$\\]|Ready to (?:send|receive) .* AUTOBIN protocol\\.");

  private final Station station;
  private final Link link;
  private final Errand errand;

  private final PeerSettings settings;
  private final Alarm transferTimer;
  private final Alarm errandTimer;
  private final LineBuffer lines = new LineBuffer();
  private @Nullable Transfer transfer;
  private boolean isBbs;
  private boolean connected;
  private boolean open = true;
  private boolean wasDisturbed;
  private boolean endedWell;
  private boolean interrupting;
  private boolean endedWithCarriageReturn;
  private long sentBytes;
  private long acknowledgedBytes;

  public Conversation(Station station, Link link, Errand errand) {
    this.station = station;
    this.link = link;
    this.errand = errand;

    settings = station.peers().apply(link.route().map(Route::destination));
    isBbs = settings.isBbs();
    transferTimer = new Alarm(station.scheduler());
    errandTimer = new Alarm(station.scheduler());
  }

  static String peerOf(Link link) {
    return peerOf(link.route());
  }

  public static String peerOf(Optional<Route> route) {
    return route.map(known -> known.destination().toString()).orElse(DIRECT);
  }

  public String peer() {
    return peerOf(link);
  }

  boolean wasConnected() {
    return connected;
  }

  /** Whether the link has ended with a disconnect, and without trouble before that. */
  boolean endedWell() {
    return endedWell;
  }

  public void handle(LinkEvent event) {
    if (event instanceof LinkEvent.Ended ended) {
      open = false;
      errandTimer.cancel();
      boolean orderly = ended.cause() == LinkEvent.Cause.CLOSED;
      endedWell = orderly && !wasDisturbed;
      interrupt(
          orderly ? Transfer.Interruption.CLOSED : Transfer.Interruption.LOST, ended.reason());
      station.events().accept(new StationEvent.Disconnected(peer(), ended.reason()));

    } else if (open) {
      contained(() -> handleWhileOpen(event));
    }
  }

  /** A peer that finds a fault in an engine must not take the other links down with its own. */
  public void contained(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException fault) {
      station.events().accept(new StationEvent.Fault(peer(), fault));
      Transfer broken = transfer;
      transfer = null;
      interrupting = false;
      transferTimer.cancel();
      drop();
      if (broken != null) {
        // Its one chance to keep what has arrived and to let go of the file.
        contained(() -> broken.interrupted(Transfer.Interruption.LOST, "internal error"));
      }
    }
  }

  private void handleWhileOpen(LinkEvent event) {
    if (event instanceof LinkEvent.Connected) {
      connected = true;
      station.events().accept(new StationEvent.Connected(peer()));
      errand.begin(this);
    } else if (event instanceof LinkEvent.Received received) {
      if (errand.admits(this, received.frame())) {
        deliver(received.frame());
      }
    } else if (event instanceof LinkEvent.Acknowledged acknowledged) {
      acknowledgedBytes = acknowledged.totalBytes();
      // Before the transfer refills the link, so that chat waits behind as little as possible.
      sendTypedLines();
      if (transfer != null) {
        transfer.acknowledged();
      }
    } else if (event instanceof LinkEvent.Disturbed disturbed) {

      interrupt(Transfer.Interruption.DISTURBED, disturbed.reason());
      errand.disturbed(this, disturbed);
    }
    if (open) {
      errand.caughtUp(this);
    }
    sendTypedLines();
  }

  private void deliver(Bytes frame) {
    if (transfer != null) {
      transfer.received(frame);
    } else {
      report(new TransferEvent.Said(frame));
    }
  }

  /** Cancels the transfer that has the link, if any, and gives the link to another. */
  public void replace(Transfer next) {
    cancelTransfer();
    run(next);
  }

  public void cancelTransfer() {
    stopTransfer(Transfer::cancel);
  }

  void run(Transfer next) {
    checkState(transfer == null, "one transfer at a time");
    transfer = next;
    contained(next::start);
  }

  void interrupt(Transfer.Interruption kind, String reason) {
    wasDisturbed |= kind == Transfer.Interruption.DISTURBED;
    stopTransfer(running -> running.interrupted(kind, reason));
  }

  /** The errand is not asked what comes next; whoever stops a transfer decides that. */
  private void stopTransfer(Consumer<Transfer> stop) {
    if (transfer != null) {
      Transfer running = transfer;
      interrupting = true;
      contained(
          () -> {
            stop.accept(running);
            checkState(transfer == null, "a stopped transfer must release the link");
          });
      interrupting = false;
    }
  }

  /** Cancels any transfer, and disconnects once what is queued has been acknowledged. */
  public void close() {
    cancelTransfer();
    shut();
    link.close();
  }

  /** Disconnects without waiting for what is queued. */
  public void drop() {
    shut();
    link.drop();
  }

  private void shut() {
    open = false;
    errandTimer.cancel();
  }

  Duration now() {
    return station.scheduler().now();
  }

  /** The errand's own timer, which the end of the link cancels. */
  public Alarm errandTimer() {
    return errandTimer;
  }

  void sendTypedLines() {
    station.typed().sendWith(this::say);
  }

  /** False if the line has to wait. */
  public boolean say(Bytes line) {
    // Between transfers the peer may be waiting for a header, which a line of text would spoil.
    return open
        && transfer != null
        && sentBytes - acknowledgedBytes < MAX_BACKLOG_BYTES
        && transfer.say(line);
  }

  @Override
  public int maxFrameBytes() {
    return link.maxFrameBytes();
  }

  @Override
  public boolean isPacketRadio() {
    return link.isPacketRadio();
  }

  @Override
  public boolean peerIsBbs() {
    return isBbs;
  }

  @Override
  public boolean allowsChat(boolean peerHasShownIt) {
    return settings.chat() == ChatMode.ON || (settings.chat() == ChatMode.AUTO && peerHasShownIt);
  }

  @Override
  public Duration silenceLimit() {
    return station.silenceLimit();
  }

  @Override
  public void send(Bytes bytes) {
    for (Bytes frame : bytes.split(link.maxFrameBytes())) {
      link.send(frame);
      sentBytes += frame.size();
      endedWithCarriageReturn = frame.at(frame.size() - 1) == '\r';
    }
  }

  @Override
  public boolean hasRoom() {
    return link.hasRoom();
  }

  @Override
  public long sentBytes() {
    return sentBytes;
  }

  @Override
  public long acknowledgedBytes() {
    return acknowledgedBytes;
  }

  @Override
  public boolean endedWithCarriageReturn() {
    return endedWithCarriageReturn;
  }

  @Override
  public void setTimer(Duration delay) {
    transferTimer.set(
        delay,
        () ->
            contained(
                () -> {
                  requireNonNull(transfer).timedOut();
                  sendTypedLines();
                }));
  }

  @Override
  public void report(TransferEvent event) {
    // A file that gets through shows that the link has recovered.
    wasDisturbed &=
        !(event instanceof TransferEvent.Finished done && done.result().outcome().isComplete());
    if (event instanceof TransferEvent.Said said) {
      isBbs |= lines.add(said.text()).stream().anyMatch(Conversation::isBbsSign);
    }
    station.events().accept(new StationEvent.OnLink(peer(), event));
    errand.observe(this, event);
  }

  private static boolean isBbsSign(Bytes line) {
    return BBS_SIGN.matcher(line.latin1()).find();
  }

  @Override
  public void release(Bytes unread) {
    transfer = null;
    transferTimer.cancel();
    if (open && !interrupting) {
      errand.released(this);
    }
    if (!unread.isEmpty()) {
      deliver(unread);
    }
  }
}
