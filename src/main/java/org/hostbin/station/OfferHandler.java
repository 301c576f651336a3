package org.hostbin.station;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.hostbin.base.Alarm;
import org.hostbin.base.IoErrors;
import org.hostbin.data.Bytes;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.Downloads;
import org.hostbin.files.SafeNames;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.support.ListInbox;
import org.hostbin.radio.FileOffer;
import org.hostbin.settings.StationSettings;
import org.hostbin.station.ListenerOffer.Decision;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Gets each offer answered, by the listener or by a request to receive, and opens the file. While
 * an answer is awaited it holds back what the sender pushes, and plays that in afterwards.
 */
final class OfferHandler implements ListInbox {
  /** Two hours at 1200 baud. */
  private static final int MAX_PUSHED_BYTES = 1 << 20;

  /** A file this small may have come whole in the frame of its header. */
  private static final int ONE_FRAME_BYTES = 256;

  /** An abort in #BIN#, a cancel in YAPP, or the start of another offer in either. */
  private static final Pattern SENDER_MOVED_ON =
      Pattern.compile("(?is)(?:[\\r\\n]|SP\\\\-)?#(?:ABORT|BIN)#.*|\\x18.*|\\x05\\x01");

  private static final String NO_ANSWER = "the operator did not answer";

  /** What the session hears from the handler. */
  interface Events {
    void offerPending();

    void offerAnswered();

    /** The receiver that was waiting for the answer must be replaced. */
    void offerWithdrawn();

    void text(Bytes text);

    void handle(LinkEvent event);

    void proceed();
  }

  private record Pending(ListenerOffer offer, boolean senderWaits, Runnable then) {}

  private final TrackedLink link;
  final TransferQueue queue;
  private final CommandSender commands;
  private final ListenerDispatcher listeners;
  private final StationContext station;
  private final Events session;
  private final Alarm lapse;
  private final Deque<LinkEvent> heldBack = new ArrayDeque<>();
  private @Nullable Pending pending;
  private @Nullable Decision decision;

  /** The answer to the last header, which holds for its file if that comes again in a list. */
  private Decision headerDecision = Decision.reject(NO_ANSWER);

  /** The safe path of the file that is being considered, if it is from a list. */
  private Optional<String> listedPath = Optional.empty();

  /** The operator has let an offer lapse, so the rest of its batch is refused without asking. */
  private boolean isOperatorAway;

  /** For each opened file that has no result yet: what it is known by, if a person accepted it. */
  private final Deque<Optional<List<Object>>> openFiles = new ArrayDeque<>();

  private int pushedBytes;

  OfferHandler(
      TrackedLink link,
      TransferQueue queue,
      CommandSender commands,
      ListenerDispatcher listeners,
      StationContext station,
      Events session) {
    this.link = link;
    this.queue = queue;
    this.commands = commands;
    this.listeners = listeners;
    this.station = station;
    this.session = session;
    lapse = new Alarm(station.scheduler());
  }

  @Override
  public void consider(Offer offer, boolean senderWaits, Runnable then) {
    listedPath = Optional.empty();
    isOperatorAway = false;
    openFiles.clear();
    awaitAnswer(ask(offer), senderWaits, then);
  }

  @Override
  public void considerListed(Offer offer, String path, boolean wasInHeader, Runnable then) {
    Optional<ListenerOffer> asked = Optional.empty();
    if (wasInHeader) {
      openFiles.clear();
    }
    try {
      // If the path is refused, that answer must not be remembered as the one to the header.
      listedPath = Optional.of("");
      listedPath = Optional.of(downloads().safePath(link.peer(), path));
      commands.listedFileCame(path);
      if (wasInHeader || isOperatorAway) {
        decision = wasInHeader ? headerDecision : Decision.reject(NO_ANSWER);
      } else {
        asked = ask(offer);
      }
    } catch (IOException refusal) {
      decision = Decision.reject(IoErrors.reason(refusal));
    }
    awaitAnswer(asked, true, then);
  }

  private void awaitAnswer(Optional<ListenerOffer> asked, boolean senderWaits, Runnable then) {
    // An unattended station answers at once, so that no frame has to be held back meanwhile.
    if (asked.isEmpty()
        || (decision != null && station.settings().has(StationSettings.Option.UNATTENDED))) {
      then.run();
    } else {
      pending = new Pending(asked.get(), senderWaits, then);
      decision = null;
      pushedBytes = 0;
      lapseLater();
      session.offerPending();
    }
  }

  /** Sets the decision if there is one already. Returns the offer if the listener was asked. */
  private Optional<ListenerOffer> ask(Offer offer) {
    boolean byCommand = commands.offerCame(SafeNames.of(offer.name(), ""));
    Optional<Downloads> downloads = station.settings().downloads();
    // A header without a name gets the one that was asked for.
    Optional<String> fetched =
        commands.nameBeingFetched().map(asked -> offer.name().isEmpty() ? asked : "");
    // A request for the next file is met by the first of a batch.
    Optional<String> requested = queue.requestedName().filter(any -> listedPath.isEmpty());
    decision = fetched.or(() -> requested).map(Decision::acceptAs).orElse(null);
    if (decision != null || downloads.isEmpty()) {
      return Optional.empty();
    }
    ListenerOffer asked =
        new ListenerOffer(
            listedPath.orElseGet(() -> DownloadFolder.nameFor(link.peer(), offer)),
            offer.length(),
            downloads.get().heldBytes(link.peer(), offer, listedPath),
            byCommand || station.brokenDownloads().contains(identify(offer)),
            answered -> station.scheduler().execute(() -> decide(answered)));
    listeners.tellLast((listener, on) -> listener.offered(on, asked));
    decision = asked.decision().orElse(null);
    return Optional.of(asked);
  }

  private List<Object> identify(Offer offer) {
    // Without the date, which a list gives more exactly than a header.
    return List.of(link.peer(), offer.name(), offer.length(), offer.checksum());
  }

  /** The sender is refused shortly before it would give up, so that it learns the reason. */
  private void lapseLater() {
    lapse.set(
        link.silenceLimit().multipliedBy(4).dividedBy(5),
        () -> {
          isOperatorAway = true;
          refusePending(NO_ANSWER);
        });
  }

  @Override
  public IncomingFile open(Offer offer) throws IOException {
    if (decision == null && station.settings().downloads().isPresent()) {
      // The protocol has skipped Inbox.consider, so the listener must answer within its call.
      listedPath = Optional.empty();
      openFiles.clear();
      ask(offer).filter(any -> decision == null).ifPresent(listeners::withdrawn);
    }
    Decision given = decision == null ? Decision.reject(NO_ANSWER) : decision;
    decision = null;
    Downloads downloads = downloads();
    headerDecision = listedPath.isEmpty() ? given : headerDecision;
    openFiles.add(
        Optional.of(identify(offer)).filter(any -> given.mayResume() && given.name().isEmpty()));
    if (given.refusal().isPresent()) {
      throw new IOException(given.refusal().get());
    }
    return downloads.open(link.peer(), offer, given.name().or(() -> listedPath), given.mayResume());
  }

  private Downloads downloads() throws IOException {
    return station
        .settings()
        .downloads()
        .orElseThrow(() -> new IOException("this station takes no files"));
  }

  /** A file that a person has accepted once need not be accepted again after a break. */
  void finished(TransferResult result) {
    if (result.outcome() == Outcome.BROKEN) {
      List<List<Object>> accepted = openFiles.stream().flatMap(Optional::stream).toList();
      station.brokenDownloads().removeAll(accepted);
      station.brokenDownloads().addAll(accepted);
      openFiles.clear();
    } else if (!openFiles.isEmpty()) {
      openFiles.remove().ifPresent(station.brokenDownloads()::remove);
    }
  }

  /** Sees each event of the link while an answer is awaited. True if the session must ignore it. */
  boolean intercepts(LinkEvent event) {
    Pending waiting = pending;
    if (waiting == null || event instanceof LinkEvent.Acknowledged) {
      return false;
    } else if (!waiting.senderWaits()) {
      holdBack(waiting.offer(), event);
      return true;
    } else if (event instanceof LinkEvent.Received received
        && !SENDER_MOVED_ON.matcher(received.frame().latin1()).matches()) {
      session.text(received.frame());
      return true;
    }
    withdrawPending();
    return false;
  }

  private void holdBack(FileOffer offer, LinkEvent event) {
    heldBack.add(event);
    if (event instanceof LinkEvent.Received received) {
      pushedBytes += received.frame().size();
      if (pushedBytes > MAX_PUSHED_BYTES) {
        refusePending(NO_ANSWER);
      } else if (pushedBytes < offer.length()) {
        lapseLater();
      } else {
        lapse.cancel();
      }
    } else if (pushedBytes == 0 && offer.length() > ONE_FRAME_BYTES) {
      withdrawPending();
    } else if (event instanceof LinkEvent.Ended) {
      lapse.cancel();
      listeners.notice(
          "The link has ended. What came of " + offer.name() + " waits for your answer.");
    }
  }

  /** The program has asked for the next file, which is the one on offer. */
  void acceptPending() {
    overrule(Decision.acceptAs(queue.requestedName().orElseThrow()));
  }

  void refusePending(String reason) {
    overrule(Decision.reject(reason));
  }

  private void overrule(Decision made) {
    if (pending != null) {
      listeners.withdrawn(pending.offer());
      carryOut(pending, made);
    }
  }

  private void decide(ListenerOffer answered) {
    if (pending != null && pending.offer().equals(answered)) {
      carryOut(pending, answered.decision().orElseThrow());
    }
  }

  private void carryOut(Pending waiting, Decision made) {
    pending = null;
    decision = made;
    lapse.cancel();
    session.offerAnswered();
    waiting.then().run();
    playHeldBack();
    session.proceed();
  }

  /** Forgets the offer that is waiting, and its data, without a word to the sender. */
  void withdrawPending() {
    if (pending != null) {
      listeners.withdrawn(pending.offer());
      pending = null;
      lapse.cancel();
      heldBack.removeIf(LinkEvent.Received.class::isInstance);
      session.offerWithdrawn();
      playHeldBack();
    }
  }

  /** The events may hold the next offer, behind which the rest is held back again. */
  private void playHeldBack() {
    List<LinkEvent> events = List.copyOf(heldBack);
    heldBack.clear();
    events.forEach(session::handle);
  }
}
