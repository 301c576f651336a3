package org.hostbin.serve;

import java.io.IOException;
import java.util.Optional;
import org.hostbin.base.IoErrors;
import org.hostbin.data.Bytes;
import org.hostbin.files.SafeNames;
import org.hostbin.files.SourceFile;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.xmodem.XmodemProtocol;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.station.Conversation;
import org.hostbin.station.Doubt;
import org.hostbin.station.Errand;
import org.hostbin.station.Station;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** Looks after one caller: greets, takes files, obeys commands, and hangs up in good time. */
final class CallerSession implements Errand {

  /** The next command waits while this much of the replies is unacknowledged. */
  private static final int MAX_BACKLOG_BYTES = 1024;

  private enum Mode {
    /** Reading text, and ready for a #BIN# header or the start of YAPP. */
    LISTENING,
    RECEIVING,
    SENDING,

    /** The caller is not admitted, or is being sent away. */
    CLOSING
  }

  private final ServerContext premises;
  private final UploadPolicy storeroom;
  private final Replies replies;
  private final Station station;
  private final Doubt doubt;
  private final boolean admitted;
  private final CallerCommands requests;
  private Mode mode = Mode.LISTENING;
  private @Nullable SourceFile outgoing;

  /** The name from an upload command, for the next file. */
  private Optional<String> announced = Optional.empty();

  /** The present or next transfer follows a command, so it may resume and a prompt ends it. */
  private boolean wasAskedFor;

  private boolean usesXmodem;
  private boolean isBroken;
  private boolean justRefused;

  private long acknowledgedBytes;

  CallerSession(
      Station station,
      ServerContext premises,
      UploadPolicy storeroom,
      Replies replies,
      boolean admitted) {
    this.station = premises.logging(station, false, () -> mode == Mode.SENDING);
    this.premises = premises;
    this.storeroom = storeroom;
    this.replies = replies;
    this.admitted = admitted;
    requests = new CallerCommands(premises.log());
    doubt = new Doubt(this.station, CallerSession::isFreshStart);
  }

  private static boolean isFreshStart(Bytes frame) {
    return Doubt.isUnaskedOffer(frame) || frame.latin1().matches("//\\p{Print}{1,100}\\r");
  }

  Station station() {
    return station;
  }

  @Override
  public void startInDoubt(Runnable proved) {
    doubt.raise(proved);
  }

  @Override
  public void begin(Conversation conversation) {
    if (!admitted) {
      premises.notice(conversation.peer() + " is not admitted.");
      sendAway(conversation, "This station does not admit " + conversation.peer() + ".");
      return;
    } else if (!doubt.isRaised()) {
      reply(conversation, replies.greeting());
    }
    listen(conversation);
  }

  private void listen(Conversation conversation) {
    boolean mayResume = wasAskedFor || premises.policy().autoResume();
    receive(conversation, new BinProtocol(true, true, mayResume));
    mode = Mode.LISTENING;
    usesXmodem = false;
    restartIdleTimer(conversation);
  }

  private void receive(Conversation conversation, TransferProtocol protocol) {
    mode = Mode.RECEIVING;
    Inbox inbox =
        offer -> {
          requests.takeUploadCommand().ifPresent(upload -> announced = fileName(upload.argument()));
          Optional<String> name = announced;
          announced = Optional.empty();
          return storeroom.open(conversation.peer(), offer, name);
        };
    conversation.startReceiving(protocol, inbox);
  }

  /** Only commands and files put it off; plain text could come for ever. */
  private void restartIdleTimer(Conversation conversation) {
    conversation
        .errandTimer()
        .set(premises.policy().idleLimit(), () -> sendAway(conversation, "Idle for too long."));
  }

  @Override
  public boolean admits(Conversation conversation, Bytes frame) {
    if (justRefused && YappProtocol.isData(frame)) {
      sendAway(conversation, "");
    }
    justRefused = false;
    return doubt.admits(conversation, frame);
  }

  @Override
  public void observe(Conversation conversation, TransferEvent event) {
    if (event instanceof TransferEvent.Said said && mode != Mode.CLOSING) {
      requests.heard(conversation.peer(), said.text());
    } else if (event instanceof TransferEvent.Started) {
      mode = mode == Mode.LISTENING ? Mode.RECEIVING : mode;
      conversation.errandTimer().cancel();
    } else if (event instanceof TransferEvent.Unsettled) {
      sendAway(conversation, "");
    } else if (event instanceof TransferEvent.Finished finished && mode != Mode.CLOSING) {
      finished(conversation, finished.result().outcome());
    }
  }

  private void finished(Conversation conversation, Outcome outcome) {
    mode = mode == Mode.LISTENING ? Mode.RECEIVING : mode;
    isBroken = outcome == Outcome.BROKEN;
    justRefused = outcome == Outcome.REFUSED;
    restartIdleTimer(conversation);
    if (outcome.isComplete()) {
      if (mode == Mode.RECEIVING) {
        requests.uploaded();
      }
    } else if (usesXmodem || (mode == Mode.RECEIVING && outcome == Outcome.FILE_ERROR)) {
      // What is still on its way would be file data.
      sendAway(conversation, "");
    } else {
      requests.failed();
    }
  }

  @Override
  public void released(Conversation conversation) {
    closeOutgoing();
    if (isBroken) {
      mode = Mode.CLOSING;
      conversation.drop();
    } else if (mode != Mode.CLOSING) {
      if (wasAskedFor) {
        wasAskedFor = false;
        reply(conversation, "");
      }
      listen(conversation);
      // A timer may have ended the transfer, and then no event of the link follows.
      station.scheduler().execute(() -> caughtUp(conversation));
    }
  }

  @Override
  public void caughtUp(Conversation conversation) {
    if (mode == Mode.LISTENING && conversation.acknowledgedBytes() > acknowledgedBytes) {
      acknowledgedBytes = conversation.acknowledgedBytes();
      if (!doubt.isRaised()) {
        restartIdleTimer(conversation);
      }
    }
    while (mode == Mode.LISTENING
        && requests.hasNext()
        && conversation.sentBytes() - conversation.acknowledgedBytes() < MAX_BACKLOG_BYTES) {
      obey(conversation, requests.next());
    }
    if (mode != Mode.LISTENING) {
      return;
    }
    Optional<String> farewell = requests.reasonToHangUp();
    if (farewell.isPresent()) {
      sendAway(conversation, farewell.get());
    } else if (requests.takeYappOpening()) {
      receive(conversation, new YappProtocol());
      conversation.handle(new LinkEvent.Received(YappProtocol.opening()));
    }
  }

  private void obey(Conversation conversation, RemoteCommand command) {
    String name = command.argument();
    announced = announced.filter(any -> command.verb() == RemoteCommand.Verb.IGNORED);
    restartIdleTimer(conversation);
    try {
      switch (command.verb()) {
        case HELP -> reply(conversation, Replies.HELP);
        case INFO -> reply(conversation, replies.info());
        case DIR -> reply(conversation, replies.listing(name));
        case READ -> reply(conversation, replies.text(name));
        case HEARD -> reply(conversation, replies.heard());
        case VERSION -> reply(conversation, replies.version());
        case QUIT -> sendAway(conversation, "73");
        case GET_BIN -> send(conversation, BinProtocol.USUAL, name);
        case GET_YAPP -> send(conversation, new YappProtocol(), name);
        case GET_XMODEM -> send(conversation, XmodemProtocol.PLAIN, name);
        case PUT_BIN -> expect(conversation, "#BIN#", name);
        case PUT_YAPP -> expect(conversation, "YAPP", name);
        case PUT_XMODEM -> {
          expect(conversation, "XMODEM", name);
          usesXmodem = true;
          receive(conversation, XmodemProtocol.PLAIN);
        }
        case IGNORED -> {}
        case UNKNOWN -> throw new IOException("no such command; try //HELP");
      }
    } catch (IOException failure) {
      requests.failed();
      reply(conversation, "Error: " + IoErrors.reason(failure) + ".");
    }
  }

  private void send(Conversation conversation, TransferProtocol protocol, String name)
      throws IOException {
    SourceFile file = replies.open(name);
    outgoing = file;
    mode = Mode.SENDING;
    wasAskedFor = true;
    usesXmodem = protocol.carriesOneFile();
    conversation.errandTimer().cancel();
    if (usesXmodem) {
      say(conversation, "Start your XMODEM download of " + file.size() + " bytes now.");
    }
    conversation.startSending(protocol, file);
  }

  private void expect(Conversation conversation, String protocol, String name) throws IOException {
    storeroom.requireRoom(1);
    announced = fileName(name);
    String what = announced.orElse("a file");
    say(conversation, "Ready to receive " + what + " with " + protocol + " protocol.");
    wasAskedFor = true;
    listen(conversation);
  }

  private static Optional<String> fileName(String argument) {
    return Optional.of(SafeNames.of(argument, "")).filter(name -> !name.isEmpty());
  }

  private void reply(Conversation conversation, String text) {

    say(conversation, (text.isEmpty() ? "" : text.stripTrailing() + "\n") + replies.prompt());
  }

  /** A BBS would take any text for a command. */
  private static void say(Conversation conversation, String text) {
    if (!conversation.peerIsBbs()) {
      conversation.send(Replies.onAir(text));
    }
  }

  private void sendAway(Conversation conversation, String words) {
    if (mode != Mode.CLOSING) {
      mode = Mode.CLOSING;
      say(conversation, words);
      station.scheduler().execute(conversation::close);
    }
  }

  @Override
  public void disturbed(Conversation conversation, LinkEvent.Disturbed event) {
    requests.forgetText();
    closeOutgoing();
    isBroken = false;
    if (mode == Mode.SENDING) {
      mode = Mode.CLOSING;
      conversation.drop();
    } else if (mode == Mode.CLOSING || !event.peerKnows()) {
      mode = Mode.CLOSING;
      conversation.close();
    } else {
      // A caller that lost the link and has called again looks like this from here.
      doubt.raise(() -> {});
      listen(conversation);
    }
  }

  void linkEnded() {
    mode = Mode.CLOSING;
    closeOutgoing();
  }

  private void closeOutgoing() {
    if (outgoing != null) {
      outgoing.close();
      outgoing = null;
    }
  }
}
