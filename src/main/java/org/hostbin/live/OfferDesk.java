package org.hostbin.live;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.hostbin.base.Alarm;
import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.data.Text;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.SafeNames;
import org.hostbin.link.LinkEvent;
import org.hostbin.radio.FileOffer;
import org.hostbin.station.Conversation;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.jspecify.annotations.Nullable;

/**
 * The inbox of a connection whose operator decides about each file. All events of the link pass
 * here first, so that what a sender pushes meanwhile can be held back and played in afterwards.
 */
final class OfferDesk implements Inbox {
  /** Two hours at 1200 baud. */
  private static final int MAX_PUSHED_BYTES = 1 << 20;

  /** A file this small may have come whole in the frame of its header. */
  private static final int ONE_FRAME_BYTES = 256;

  /** An abort in #BIN#, a cancel in YAPP, or the start of another offer in either. */
  private static final Pattern SENDER_MOVED_ON =
      Pattern.compile("(?is)[\\r\\n]?#(?:ABORT|BIN)#.*|\\x18.*|\\x05\\x01");

  private static final String NO_ANSWER = "the operator did not answer";

  private record Answer(Optional<String> refusal, boolean askedFor, Optional<String> name) {}

  private final Habits habits;
  private final Scheduler station;
  private final Teller teller;
  private final Consumer<LinkEvent> conversation;
  private final Alarm lapse;
  private final Deque<LinkEvent> heldBack = new ArrayDeque<>();
  private Runnable onWithdrawal = () -> {};
  private Runnable onAnswer = () -> {};
  private @Nullable Pending pending;
  private @Nullable Answer answer;
  private int pushedBytes;

  OfferDesk(Habits habits, Scheduler station, Teller teller, Consumer<LinkEvent> conversation) {
    this.habits = habits;
    this.station = station;
    this.teller = teller;
    this.conversation = conversation;
    lapse = new Alarm(station);
  }

  /** {@code withdrawn} must replace the receiver that is waiting for its answer. */
  void whenSettled(Runnable withdrawn, Runnable answered) {
    onWithdrawal = withdrawn;
    onAnswer = answered;
  }

  boolean isDeciding() {
    return pending != null;
  }

  /** The next file, or the one on offer, is taken without a question. */
  void expect(String name) {
    Optional<String> safe = Optional.of(SafeNames.of(name, "")).filter(text -> !text.isEmpty());
    answer = new Answer(Optional.empty(), true, safe);
    if (pending != null) {
      Pending offer = pending;
      teller.tell((listener, on) -> listener.withdrawn(on, offer));
      decide(offer, answer);
    }
  }

  void expectNothing() {
    answer = null;
  }

  @Override
  public void consider(Offer offer, boolean senderWaits, Runnable then) {
    if (answer != null || habits.downloads().isEmpty()) {
      then.run();
      return;
    }
    Pending asked = new Pending(offer, senderWaits, then);
    pending = asked;
    pushedBytes = 0;
    lapseLater();
    teller.tell((listener, on) -> listener.offered(on, asked));
  }

  private void lapseLater() {
    lapse.set(habits.silenceLimit().multipliedBy(4).dividedBy(5), () -> refuse(NO_ANSWER));
  }

  @Override
  public IncomingFile open(Offer offer) throws IOException {
    Answer given = answer;
    answer = null;
    DownloadFolder folder =
        habits.downloads().orElseThrow(() -> new IOException("this station takes no files"));
    if (given == null || given.refusal().isPresent()) {
      throw new IOException(given == null ? "it was not asked for" : given.refusal().orElseThrow());
    }
    return folder.inboxFor(peer(), given.name(), given.askedFor()).open(offer);
  }

  private String peer() {
    return Conversation.peerOf(teller.route());
  }

  void pass(LinkEvent event) {
    Pending offer = pending;
    if (offer == null || event instanceof LinkEvent.Acknowledged) {
      conversation.accept(event);
    } else if (!offer.senderWaits) {
      holdBack(offer, event);
    } else if (event instanceof LinkEvent.Received received && !movesOn(received.frame())) {
      teller.tell((listener, on) -> listener.text(on, received.frame()));
    } else {
      withdraw();
      conversation.accept(event);
    }
  }

  private static boolean movesOn(Bytes frame) {
    return SENDER_MOVED_ON.matcher(frame.latin1()).matches();
  }

  private void holdBack(Pending offer, LinkEvent event) {
    heldBack.add(event);
    if (event instanceof LinkEvent.Received received) {
      pushedBytes += received.frame().size();
      if (pushedBytes > MAX_PUSHED_BYTES) {
        refuse(NO_ANSWER);
      } else if (pushedBytes < offer.length()) {
        lapseLater();
      } else {
        lapse.cancel();
      }
    } else if (pushedBytes == 0 && offer.length() > ONE_FRAME_BYTES) {
      withdraw();
    } else if (event instanceof LinkEvent.Ended) {
      lapse.cancel();
      teller.notice("The link has ended. What came of " + offer.name() + " waits for your answer.");
    }
  }

  /** Refuses the offer that is waiting, if there is one. */
  void refuse(String reason) {
    Pending offer = pending;
    if (offer != null) {
      teller.tell((listener, on) -> listener.withdrawn(on, offer));
      decide(offer, new Answer(Optional.of(reason), false, Optional.empty()));
    }
  }

  /** Forgets the offer that is waiting, and its data, without a word to the sender. */
  void withdraw() {
    Pending offer = pending;
    if (offer != null) {
      pending = null;
      heldBack.removeIf(LinkEvent.Received.class::isInstance);
      teller.tell((listener, on) -> listener.withdrawn(on, offer));
      onWithdrawal.run();
      playHeldBack();
    }
  }

  private void decide(Pending offer, Answer given) {
    if (offer.equals(pending)) {
      pending = null;
      answer = given;
      offer.then.run();
      playHeldBack();
      onAnswer.run();
    }
  }

  /** They may hold the next offer, behind which the rest is held back again. */
  private void playHeldBack() {
    lapse.cancel();
    List<LinkEvent> events = List.copyOf(heldBack);
    heldBack.clear();
    events.forEach(this::pass);
  }

  private final class Pending implements FileOffer {
    final boolean senderWaits;
    final Runnable then;
    private final String name;
    private final long length;
    private final long heldBytes;

    Pending(Offer offer, boolean senderWaits, Runnable then) {
      this.senderWaits = senderWaits;
      this.then = then;
      name = DownloadFolder.nameFor(peer(), offer);
      length = offer.length();
      heldBytes = habits.downloads().orElseThrow().heldBytes(peer(), offer);
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public long length() {
      return length;
    }

    @Override
    public long heldBytes() {
      return heldBytes;
    }

    @Override
    public void accept() {
      give(Optional.empty(), true);
    }

    @Override
    public void acceptAutomatically() {
      give(Optional.empty(), false);
    }

    @Override
    public void reject(String reason) {
      give(Optional.of(Ascii.truncate(Text.printable(reason), 200, "")), false);
    }

    private void give(Optional<String> refusal, boolean askedFor) {
      station.execute(() -> decide(this, new Answer(refusal, askedFor, Optional.empty())));
    }
  }
}
