package org.hostbin.serve;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.hostbin.base.Alarm;
import org.hostbin.base.IoErrors;
import org.hostbin.base.Scheduler;
import org.hostbin.bbs.WaitingNotice;
import org.hostbin.data.Bytes;
import org.hostbin.files.FileOnDisk;
import org.hostbin.files.SafeNames;
import org.hostbin.link.Callsign;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.link.support.PeerNames;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.transfer.TransferProtocol;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/** Serves one caller: greets it, takes its files, carries out its commands, and hangs up. */
final class CallerSession implements Listener {
  /** The next command waits while this much of the replies is unacknowledged. */
  private static final int MAX_BACKLOG_BYTES = 1024;

  private final Connection connection;
  private final ServerContext context;
  private final UploadPolicy uploads;
  private final Outbox outbox;
  private final Replies replies;
  private final Scheduler scheduler;
  private final CallerDownloads downloads;
  private final CallerCommands commands;
  private final Alarm idleTimer;

  /** The name from an upload command, for the next file; empty if the command gave none. */
  private Optional<String> uploadName = Optional.empty();

  /** An upload that follows a command ends with a prompt. */
  private boolean owesPrompt;

  /** How much of the replies was still unacknowledged when the idle time was last restarted. */
  private long replyBytes;

  /** A command's files are being sent, or are about to be. */
  private boolean isSending;

  private boolean isLeaving;

  CallerSession(
      Connection connection,
      ServerContext context,
      UploadPolicy uploads,
      Outbox outbox,
      Replies replies,
      Scheduler scheduler) {
    this.connection = connection;
    this.context = context;
    this.uploads = uploads;
    this.outbox = outbox;
    this.replies = replies;
    this.scheduler = scheduler;
    commands = new CallerCommands(PeerNames.nameOf(connection.route()), context);
    downloads = new CallerDownloads(connection, outbox, scheduler, this::say);
    idleTimer = new Alarm(scheduler);
  }

  @Override
  public void connected(Connection on) {
    restartIdleTimer();
    if (!context.policy().admits(caller())) {
      String peer = PeerNames.nameOf(connection.route());
      context.notice(peer + " is not admitted.");
      hangUp("This station does not admit " + peer + ".");
    } else if (!connection.isInherited()) {
      reply(replies.greeting(caller().map(outbox::filesFor).map(List::size).orElse(0)));
    }
  }

  private Optional<Callsign> caller() {
    return connection.route().map(Route::destination);
  }

  /** Only commands, replies and files put it off, since plain text could come for ever. */
  private void restartIdleTimer() {
    idleTimer.set(context.policy().idleLimit(), () -> hangUp("Idle for too long."));
  }

  @Override
  public void text(Connection on, Bytes text) {
    if (!isLeaving) {
      commands.read(text);
      // Later, because a header may follow an upload command in the same frame.
      scheduler.execute(this::runCommands);
    }
  }

  /** The caller may have called again, and then knows nothing of what it had typed before. */
  @Override
  public void disturbed(Connection on, LinkEvent.Disturbed event) {
    commands.clear();
  }

  @Override
  public void idle(Connection on) {
    if (connection.waitingBytes() < replyBytes) {
      replyBytes = connection.waitingBytes();
      restartIdleTimer();
    }
    runCommands();
  }

  @Override
  public void offered(Connection on, FileOffer offer) {
    Optional<String> name = commands.takeUploadName().or(() -> uploadName);
    uploadName = Optional.empty();
    if (isLeaving) {
      offer.reject("this station is disconnecting");
    } else if (name.isPresent() || context.policy().autoResume()) {
      offer.acceptAs(name.orElse(""));
    } else {
      offer.acceptAutomatically();
    }
  }

  @Override
  public void started(Connection on, Progress progress) {
    idleTimer.cancel();
  }

  @Override
  public void finished(Connection on, TransferResult result, boolean sending) {
    restartIdleTimer();
    if (!result.outcome().isComplete()) {
      commands.countError();
    } else if (!sending) {
      commands.countUpload();
    }
    if (!sending && result.outcome() == Outcome.FILE_ERROR) {
      // Several senders ignore an abort, and would send in vain all that we cannot write.
      hangUp("");
    } else if (owesPrompt && result.outcome() != Outcome.BROKEN) {
      reply("");
    }
    owesPrompt = false;
  }

  /** The files behind one that has failed are no further errors. */
  @Override
  public void skipped(Connection on, TransferResult result, boolean sending) {
    if (!sending) {
      finished(on, result, false);
    }
  }

  @Override
  public void ended(Connection on, LinkEvent.Ended end) {
    isLeaving = true;
    idleTimer.cancel();
  }

  private void runCommands() {
    while (isFree() && commands.hasNext() && connection.waitingBytes() < MAX_BACKLOG_BYTES) {
      run(commands.next());
    }
    if (isFree()) {
      commands.reasonToHangUp().ifPresent(this::hangUp);
    }
  }

  private boolean isFree() {
    return !isLeaving && !isSending && connection.isIdle();
  }

  private void run(RemoteCommand command) {
    String name = command.argument();
    uploadName = uploadName.filter(any -> command.verb() == RemoteCommand.Verb.IGNORED);
    restartIdleTimer();
    try {
      switch (command.verb()) {
        case HELP -> reply(replies.help());
        case HINT -> reply("Commands here begin with two slashes, as in //HELP and //DIR.");
        case INFO -> reply(replies.info());
        case DIR -> reply(replies.listing(name));
        case READ -> reply(replies.text(name));
        case COLLECT -> collect();
        case HEARD -> reply(replies.heard());
        case VERSION -> reply(context.software());
        case QUIT -> hangUp("73");
        case DOWNLOAD -> send(command.protocol().orElseThrow(), name);
        case UPLOAD -> receive(command.protocol().orElseThrow(), name);
        case IGNORED -> {}
        case UNKNOWN -> throw new IOException("no such command; try //HELP");
      }
    } catch (IOException failure) {
      commands.countError();
      reply("Error: " + IoErrors.reason(failure) + ".");
    }
  }

  private void send(TransferProtocol protocol, String name) throws IOException {
    List<FileOnDisk> files = replies.matching(name);
    if (files.size() == 1) {
      // Opening it now lets the caller hear why it cannot have it.
      files.get(0).refresh();
    }
    if (protocol.carriesOneFile() && files.size() > 1) {
      throw new IOException(nameOf(protocol) + " carries one file, and " + files.size() + " match");
    } else if (protocol.carriesOneFile()) {
      long bytes = files.get(0).size();
      say("Start your %s download of %d bytes now.".formatted(nameOf(protocol), bytes));
    }
    beginSending(protocol, downloads.sendShared(files, protocol));
  }

  private void collect() throws IOException {
    Optional<CompletableFuture<Outcome>> sending =
        caller().isPresent() ? downloads.sendWaiting(caller().get()) : Optional.empty();
    sending.ifPresentOrElse(
        end -> beginSending(BinProtocol.DEFAULT, end), () -> reply(WaitingNotice.NONE));
  }

  private void beginSending(TransferProtocol protocol, CompletableFuture<Outcome> end) {
    isSending = true;
    owesPrompt = false;
    replyBytes = 0;
    idleTimer.cancel();
    CompletableFuture<?> unused = end.thenAccept(last -> endSending(protocol, last));
  }

  private void endSending(TransferProtocol protocol, Outcome last) {
    isSending = false;
    if (last != Outcome.BROKEN && !isLeaving) {
      restartIdleTimer();
      reply("");
    }
    hangUpIfOutOfStep(protocol, last);
  }

  private void receive(TransferProtocol protocol, String name) throws IOException {
    uploads.room.require(1);
    String what = SafeNames.of(name, "a file");
    say("Ready to receive " + what + " with " + nameOf(protocol) + " protocol.");
    owesPrompt = true;
    if (protocol instanceof BinProtocol || protocol instanceof YappProtocol) {
      // #BIN# and YAPP offers are detected unasked. The name is kept until the next command.
      uploadName = Optional.of(name);
    } else {
      CompletableFuture<?> unused =
          connection
              .receive(protocol, name)
              .thenAccept(result -> hangUpIfOutOfStep(protocol, result.outcome()));
    }
  }

  /** After a failure in a protocol like XMODEM, the peer's next bytes would not be commands. */
  private void hangUpIfOutOfStep(TransferProtocol protocol, Outcome outcome) {
    if (protocol.carriesOneFile() && !outcome.isComplete()) {
      hangUp("");
    }
  }

  private static String nameOf(TransferProtocol protocol) {
    return protocol instanceof BinProtocol ? "#BIN#" : Ascii.toUpperCase(protocol.label());
  }

  private void reply(String text) {

    say((text.isEmpty() ? "" : text.stripTrailing() + "\n") + context.mycall() + ">");
    replyBytes = connection.waitingBytes();
  }

  /** A BBS would take any text for a command. */
  private void say(String text) {
    if (!connection.peerIsBbs() && !isLeaving) {
      connection.sendText(Replies.onAir(text));
    }
  }

  private void hangUp(String lastWords) {
    if (!isLeaving) {
      say(lastWords);
      isLeaving = true;
      connection.disconnect();
    }
  }
}
