package org.hostbin.station;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.files.SourceFile;
import org.hostbin.link.LinkEvent;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferEvent;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;
import org.jspecify.annotations.Nullable;

/** Sends files one after another. */
final class SendErrand implements Errand.Finite {
  /** How long an offer waits when the peer seems to have turned the upload command down. */
  private static final Duration SLIM_CHANCE = Duration.ofSeconds(30);

  private final Station station;
  private final List<String> commands;
  private final Deque<OutgoingFile> unsent;
  private final List<TransferResult> results = new ArrayList<>();
  private final Headway headway = new Headway();
  private @Nullable CommandScript script;

  /** The latest attempt at the first unsent file, if it was broken off. */
  private @Nullable TransferResult broken;

  private int resultsBeforeThisLink;
  private String refusal = "";
  private boolean givenUp;
  private boolean linkIsBroken;

  SendErrand(Station station, List<String> commands, List<? extends OutgoingFile> files) {
    this.station = station;
    this.commands = commands;
    unsent = new ArrayDeque<>(files);
  }

  @Override
  public void begin(Conversation conversation) {
    linkIsBroken = false;
    resultsBeforeThisLink = results.size();
    if (commands.isEmpty()) {
      released(conversation);
    } else {
      script = new CommandScript(conversation, commands, () -> commandsAnswered(conversation));
      script.await();
    }
  }

  private void commandsAnswered(Conversation conversation) {
    String complaint = requireNonNull(script).complaint();
    if (!complaint.isEmpty()) {
      conversation
          .errandTimer()
          .set(
              SLIM_CHANCE,
              () -> {
                refusal = complaint;
                conversation.close();
              });
    }
    Bytes request = script.request();
    released(conversation);
    if (station.protocol().carriesOneFile() && !request.isEmpty()) {
      // The receiver would not repeat it for half a minute.
      conversation.handle(new LinkEvent.Received(request));
    }
  }

  @Override
  public void observe(Conversation conversation, TransferEvent event) {
    if (event instanceof TransferEvent.Said said && script != null) {
      script.heard(said.text());
    } else if (event instanceof TransferEvent.LateComplaint complaint) {
      blameUnverifiedFile(complaint.words());
    } else if (event instanceof TransferEvent.Started) {
      conversation.errandTimer().cancel();
    } else if (event instanceof TransferEvent.Finished finished && !refusal.isEmpty()) {
      TransferResult file = finished.result();
      results.add(new TransferResult(file.name(), file.length(), 0, 0, Outcome.REFUSED, refusal));
      unsent.removeFirst();
      broken = null;
      givenUp = true;
    } else if (event instanceof TransferEvent.Finished finished) {
      conversation.errandTimer().cancel();
      Outcome outcome = finished.result().outcome();
      linkIsBroken = outcome == Outcome.BROKEN;
      broken = linkIsBroken ? finished.result() : null;
      headway.add(finished.result());
      if (!linkIsBroken) {
        results.add(finished.result());
        unsent.removeFirst();
        // After these the receiver wants no more, or would take the next header for data.
        givenUp = !outcome.isComplete() && outcome != Outcome.REFUSED && outcome != Outcome.DAMAGED;
      }
    }
  }

  private void blameUnverifiedFile(String words) {
    int last = results.size() - 1;
    if (last >= resultsBeforeThisLink && results.get(last).outcome() == Outcome.UNVERIFIED) {
      TransferResult file = results.get(last);
      String detail = "the receiver said afterwards: " + words;
      results.set(
          last,
          new TransferResult(
              file.name(), file.length(), file.offset(), 0, Outcome.DAMAGED, detail));
    }
  }

  @Override
  public void released(Conversation conversation) {
    if (linkIsBroken) {
      conversation.drop();
    } else if (isUnfinished()) {
      if (unsent.getFirst() instanceof SourceFile onDisk) {
        // It may have waited for its turn for an hour.
        onDisk.refresh();
      }
      conversation.startSending(station.protocol(), unsent.getFirst());
    } else {
      conversation.close();
    }
  }

  @Override
  public void disturbed(Conversation conversation, LinkEvent.Disturbed event) {
    conversation.drop();
  }

  @Override
  public boolean isUnfinished() {
    return !givenUp && !unsent.isEmpty();
  }

  @Override
  public long headway() {
    return headway.total();
  }

  @Override
  public JobResult result(String linkProblem) {
    List<TransferResult> files = new ArrayList<>(results);
    if (broken != null) {
      files.add(broken);
    }
    List<String> untried =
        unsent.stream().skip(broken == null ? 0 : 1).map(OutgoingFile::name).toList();
    String notSent = untried.isEmpty() ? "" : "not sent: " + String.join(", ", untried);
    return new JobResult(
        files,
        Stream.of(unsent.isEmpty() ? "" : linkProblem, notSent)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("; ")));
  }
}
