package org.hostbin.station;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.protocol.support.FailureReasons;
import org.hostbin.tnc.Dialer;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.OutgoingFile;
import org.jspecify.annotations.Nullable;

/** Calls a station, runs an errand, and calls again with growing pauses if the link breaks. */
public final class DialJob implements Job {

  /**
   * How to reach the peer.
   *
   * @param commands lines for a BBS or node, sent after each connect
   * @param retries how many more calls may follow one another without getting any further
   */
  public record Plan(Dialer dialer, List<String> commands, int retries) {}

  private final Station station;
  private final Plan plan;
  private final Errand.Finite errand;
  private final Alarm redial;
  private Consumer<JobResult> done = result -> {};
  private @Nullable Conversation conversation;
  private final Backoff pauses = new Backoff(Duration.ofSeconds(5), 3, Duration.ofMinutes(10));
  private long headway;
  private int retry;
  private boolean finished;

  private DialJob(Station station, Plan plan, Errand.Finite errand) {
    this.station = station;
    this.plan = plan;
    this.errand = errand;
    redial = new Alarm(station.scheduler());
  }

  public static Job sending(Station station, Plan plan, List<? extends OutgoingFile> files) {
    return new DialJob(station, plan, new SendErrand(station, plan.commands(), files));
  }

  /** {@code inboxes} is given the name of the peer. */
  public static Job receiving(Station station, Plan plan, Function<String, Inbox> inboxes) {
    Errand.Finite errand =
        station.protocol().carriesOneFile()
            ? new ReceiveOneErrand(station, inboxes, plan.commands(), new Receipts())
            : new ReceiveErrand(station, inboxes, new Receipts(), plan.commands(), true);
    return new DialJob(station, plan, errand);
  }

  @Override
  public void start(Consumer<JobResult> done) {
    this.done = done;
    dial();
  }

  private void dial() {
    Link link = plan.dialer().dial();
    link.route().map(StationEvent.Calling::new).ifPresent(station.events());
    Conversation dialled = new Conversation(station, link, errand);
    conversation = dialled;
    link.listen(
        event -> {
          dialled.handle(event);
          if (event instanceof LinkEvent.Ended end) {
            ended(dialled, end);
          }
        });
  }

  private void ended(Conversation last, LinkEvent.Ended end) {
    conversation = null;
    if (errand.headway() > headway) {
      headway = errand.headway();
      retry = 0;
      pauses.reset();
    }
    String problem = "cannot reach " + last.peer() + ": " + end.reason();
    if (last.wasConnected()) {
      String why =
          retry > 0 && retry == plan.retries() ? "no retries are left" : "the link ended too early";
      problem = errand.isUnfinished() ? why : "";
    }
    // A first call that fails has had all the TNC's own retries, and nothing is there to resume.
    boolean worthRetrying =
        (last.wasConnected() ? errand.isUnfinished() : retry > 0)
            && end.cause() != LinkEvent.Cause.REFUSED
            && end.cause() != LinkEvent.Cause.TNC_FAILED;
    if (finished || !worthRetrying || retry == plan.retries()) {
      finish(problem);
      return;
    }
    Duration pause = pauses.next();
    station.events().accept(new StationEvent.Retrying(++retry, plan.retries(), pause));
    redial.set(pause, this::dial);
  }

  @Override
  public void incoming(Link link) {
    station.turnAway(link);
  }

  @Override
  public void linesTyped() {
    if (conversation != null) {
      conversation.sendTypedLines();
    }
  }

  @Override
  public void cancel() {
    redial.cancel();
    if (conversation != null) {
      conversation.close();
    }
    finish(FailureReasons.STOPPED);
  }

  private void finish(String problem) {
    if (!finished) {
      finished = true;
      done.accept(errand.result(problem));
    }
  }
}
