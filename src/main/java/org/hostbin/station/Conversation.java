package org.hostbin.station;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.hostbin.base.Alarm;
import org.hostbin.base.LineBuffer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.settings.ChatMode;
import org.hostbin.settings.PeerSettings;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.Transfer;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.jspecify.annotations.Nullable;

/** Joins one link to whichever transfer is using it; in between, what arrives is text. */
public final class Conversation {
  /** The name of a peer that has no callsign. */
  private static final String DIRECT = "direct";

  /** Typed lines wait while this much is unacknowledged; two windows of file data are less. */
  private static final int MAX_BACKLOG_BYTES = 4096;

  /** Only a peer that keeps asking and takes no answers lets this much pile up. */
  private static final int MAX_UNACKNOWLEDGED_ANSWER_BYTES = 256 * 1024;

  /** A BBS's system identifier, or the words with which F6FBB starts a transfer. */
  private static final Pattern BBS_SIGN =
      Pattern.compile("^\\[[^\\]]+-[^\\]]*\\$\\]|Ready to (?:send|receive) .* AUTOBIN protocol\\.");

  final Aftermath aftermath = new Aftermath();

  private final Station station;
  private final Link link;
  private final Errand errand;
  private final PeerSettings settings;
  private final Alarm errandTimer;
  private final LineBuffer lines = new LineBuffer();
  private final Deque<Bytes> undelivered = new ArrayDeque<>();
  private @Nullable Turn turn;
  private @Nullable String fault;
  private boolean isBbs;
  private boolean connected;
  private boolean open = true;
  private boolean wasDisturbed;
  private boolean endedWell;
  private boolean interrupting;
  private boolean delivering;
  private boolean endedWithCarriageReturn;
  private long sentBytes;
  private long acknowledgedBytes;

  public Conversation(Station station, Link link, Errand errand) {
    this.station = station;
    this.link = link;
    this.errand = errand;
    settings = station.peers().apply(link.route().map(Route::destination));
    isBbs = settings.isBbs();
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

  /** The link's own account of its end, unless it was dropped for a fault here. */
  public LinkEvent.Ended explain(LinkEvent.Ended ended) {
    return fault == null ? ended : new LinkEvent.Ended(LinkEvent.Cause.FAILED, fault);
  }

  public void handle(LinkEvent event) {
    if (event instanceof LinkEvent.Ended ended) {
      shut();
      boolean orderly = ended.cause() == LinkEvent.Cause.CLOSED;
      endedWell = orderly && !wasDisturbed;
      interrupt(
          orderly ? Transfer.Interruption.CLOSED : Transfer.Interruption.LOST, ended.reason());
      station.events().accept(new StationEvent.Disconnected(peer(), ended.reason()));
    } else if (open) {
      contained(() -> handleWhileOpen(event));
    }
  }

  /** A fault in an engine or a plugin must not take the other links down with its own. */
  public void contained(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError cause) {
      station.events().accept(new StationEvent.Fault(peer(), cause));
      String reason = fault == null ? "internal error: " + cause : fault;
      fault = reason;
      Turn broken = turn;
      turn = null;
      interrupting = false;
      drop();
      if (broken != null) {
        // Its one chance to cut the file back to what is sound, and to report a result.
        contained(() -> broken.call(one -> one.interrupted(Transfer.Interruption.LOST, reason)));
        broken.end();
      }
    }
  }

  private void handleWhileOpen(LinkEvent event) {
    if (event instanceof LinkEvent.Connected) {
      connected = true;
      station.events().accept(new StationEvent.Connected(peer()));
      errand.begin(this);
    } else if (event instanceof LinkEvent.Received received) {
      if (isFlooded()) {
        station.notice("Disconnecting " + peer() + ", which takes none of our answers.");
        drop();
      } else if (errand.admits(this, received.frame())) {
        deliver(received.frame());
      }
    } else if (event instanceof LinkEvent.Acknowledged acknowledged) {
      acknowledgedBytes = acknowledged.totalBytes();
      // Before the transfer refills the link, so that chat waits behind as little as possible.
      sendTypedLines();
      if (turn != null) {
        turn.call(Transfer::acknowledged);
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

  /** How much of a file may wait is the link's own decision. */
  private boolean isFlooded() {
    return sentBytes - acknowledgedBytes > MAX_UNACKNOWLEDGED_ANSWER_BYTES
        && (turn == null || !turn.isSending());
  }

  /** A loop, since one frame may hold a thousand tiny transfers, each passing on the rest. */
  private void deliver(Bytes frame) {
    undelivered.add(frame);
    if (delivering) {
      return;
    }
    delivering = true;
    try {
      while (!undelivered.isEmpty()) {
        Bytes next = undelivered.remove();
        if (turn != null) {
          turn.call(transfer -> transfer.received(next));
        } else {
          report(new TransferEvent.Said(next));
        }
      }
    } finally {
      delivering = false;
      undelivered.clear();
    }
  }

  /** Cancels the transfer that has the link, if any, and offers a file. */
  public void startSending(TransferProtocol protocol, OutgoingFile file) {
    startTurn(protocol, next -> next.startSending(protocol, file));
  }

  /** Cancels the transfer that has the link, if any, and waits for a file. */
  public void startReceiving(TransferProtocol protocol, Inbox inbox) {
    startTurn(protocol, next -> next.startReceiving(protocol, inbox));
  }

  private void startTurn(TransferProtocol protocol, Consumer<Turn> start) {
    cancelTransfer();
    contained(
        () -> {
          turn = new Turn(this, protocol, station.scheduler());
          start.accept(turn);
        });
  }

  public void cancelTransfer() {
    stopTransfer(Transfer::cancel);
  }

  void interrupt(Transfer.Interruption kind, String reason) {
    wasDisturbed |= kind == Transfer.Interruption.DISTURBED;
    stopTransfer(running -> running.interrupted(kind, reason));
  }

  /** The errand is not asked what comes next; whoever stops a transfer decides that. */
  private void stopTransfer(Consumer<Transfer> stop) {
    Turn running = turn;
    if (running != null) {
      interrupting = true;
      contained(() -> running.stop(stop));
      interrupting = false;
    }
  }

  void timedOut(Turn waiting) {
    contained(
        () -> {
          waiting.call(Transfer::timedOut);
          sendTypedLines();
        });
  }

  void released(Turn ended, Bytes unread) {
    if (!ended.equals(turn)) {
      return;
    }
    turn = null;
    if (open && !interrupting) {
      errand.released(this);
    }
    if (!unread.isEmpty()) {
      deliver(unread);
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

  void sendTypedLines() {
    station.typed().sendWith(this::say);
  }

  /** False if the line has to wait. */
  public boolean say(Bytes line) {
    boolean[] said = {false};
    // Between transfers the peer may be waiting for a header, which a line of text would spoil.
    if (open && turn != null && sentBytes - acknowledgedBytes < MAX_BACKLOG_BYTES) {
      turn.call(transfer -> said[0] = transfer.say(line));
    }
    return said[0];
  }

  /** Sends one frame, or several if the bytes do not fit. */
  public void send(Bytes bytes) {
    for (Bytes frame : bytes.split(link.maxFrameBytes())) {
      link.send(frame);
      sentBytes += frame.size();
      endedWithCarriageReturn = frame.at(frame.size() - 1) == '\r';
    }
  }

  void report(TransferEvent event) {
    // A file that gets through shows that the link has recovered.
    wasDisturbed &=
        !(event instanceof TransferEvent.Finished done && done.result().outcome().isComplete());
    if (event instanceof TransferEvent.Said said) {
      isBbs |= lines.add(said.text()).stream().anyMatch(l -> BBS_SIGN.matcher(l.latin1()).find());
    }
    station.events().accept(new StationEvent.OnLink(peer(), event));
    errand.observe(this, event);
  }

  Duration now() {
    return station.scheduler().now();
  }

  /** The errand's own timer, which the end of the link cancels. */
  public Alarm errandTimer() {
    return errandTimer;
  }

  public int maxFrameBytes() {
    return link.maxFrameBytes();
  }

  public boolean isPacketRadio() {
    return link.isPacketRadio();
  }

  public boolean peerIsBbs() {
    return isBbs;
  }

  ChatMode chatMode() {
    return settings.chat();
  }

  public Duration silenceLimit() {
    return station.silenceLimit();
  }

  boolean hasRoom() {
    return link.hasRoom();
  }

  public long sentBytes() {
    return sentBytes;
  }

  public long acknowledgedBytes() {
    return acknowledgedBytes;
  }

  boolean endedWithCarriageReturn() {
    return endedWithCarriageReturn;
  }
}
