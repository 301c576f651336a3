package org.hostbin.station;

import java.util.List;
import java.util.function.Function;
import org.hostbin.link.LinkEvent;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.jspecify.annotations.Nullable;

/**
 * Takes the one file of a protocol like XMODEM. Its receiver speaks first, so it starts only after
 * the commands; and it cannot tell the middle of a transfer from a start, so it uses no link whose
 * history is in doubt.
 */
final class ReceiveOneErrand implements Errand.Finite {
  private final Station station;
  private final Function<String, Inbox> inboxes;
  private final List<String> commands;
  private final Receipts receipts;
  private @Nullable CommandScript script;
  private TransferResult.@Nullable Outcome outcome;
  private boolean inherited;

  ReceiveOneErrand(
      Station station, Function<String, Inbox> inboxes, List<String> commands, Receipts receipts) {
    this.station = station;
    this.inboxes = inboxes;
    this.commands = commands;
    this.receipts = receipts;
  }

  @Override
  public void startInDoubt(Runnable proved) {
    inherited = true;
  }

  @Override
  public void begin(Conversation conversation) {
    outcome = null;
    Inbox inbox = inboxes.apply(conversation.peer());
    Runnable receive = () -> conversation.startReceiving(station.protocol(), inbox);
    if (inherited) {
      conversation.close();
    } else if (commands.isEmpty()) {
      receive.run();
    } else {
      script =
          new CommandScript(
              conversation,
              commands,
              () -> (complaint().isEmpty() ? receive : (Runnable) conversation::close).run());
      script.await();
    }
  }

  private String complaint() {
    return script == null ? "" : script.complaint();
  }

  @Override
  public void observe(Conversation conversation, TransferEvent event) {
    if (event instanceof TransferEvent.Said said && script != null) {
      script.heard(said.text());
    } else if (event instanceof TransferEvent.Finished finished) {
      outcome = finished.result().outcome();
      receipts.add("", finished.result());
    }
  }

  @Override
  public void released(Conversation conversation) {
    conversation.close();
  }

  @Override
  public void disturbed(Conversation conversation, LinkEvent.Disturbed event) {
    conversation.drop();
  }

  @Override
  public boolean isUnfinished() {
    return (outcome == null && complaint().isEmpty()) || outcome == TransferResult.Outcome.BROKEN;
  }

  @Override
  public long headway() {
    return receipts.headway.total();
  }

  @Override
  public JobResult result(String linkProblem) {
    return receipts.result(isUnfinished() ? linkProblem : complaint());
  }
}
