package org.hostbin.serve;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.hostbin.base.Alarm;
import org.hostbin.base.Backoff;
import org.hostbin.base.Scheduler;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.station.Conversation;
import org.hostbin.station.Job;
import org.hostbin.station.JobResult;
import org.hostbin.station.Session;
import org.hostbin.station.Station;
import org.hostbin.tnc.hostmode.HostModeTnc;
import org.hostbin.tnc.hostmode.TncSettings;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.jspecify.annotations.Nullable;

/** An unattended station. It outlives its TNC, and opens the port again when that is lost. */
public final class Server {

  private static final Duration HOUSEKEEPING_INTERVAL = Duration.ofHours(1);

  /** Opens the TNC's port for the driver's thread. */
  public interface Opener {
    Port open() throws PortException;
  }

  /** How the TNC is reached. */
  public record Hookup(Opener opener, TncSettings settings, Scheduler driverThread) {}

  private final Station station;
  private final ServerContext premises;
  private final Hookup hookup;
  private final Consumer<Optional<String>> done;
  private final UploadPolicy storeroom;
  private final HeardList heard;
  private final Replies replies;
  private final OutboxSender courier;
  private final Alarm reopen;
  private final Alarm housekeeping;
  private @Nullable Session session;
  private final Backoff pauses = new Backoff(Duration.ofSeconds(2), 2, Duration.ofMinutes(1));
  private String lastTrouble = "";
  private boolean hasWorked;
  private boolean stopping;

  /**
   * Everything here runs on the station's thread.
   *
   * @param done is given the trouble if the TNC never worked, which is likely a wrong setting
   */
  public Server(
      Station station, ServerContext premises, Hookup hookup, Consumer<Optional<String>> done) {
    this.station = premises.logging(station, false, () -> false);
    this.premises = premises;
    this.hookup = hookup;
    this.done = done;
    storeroom = new UploadPolicy(premises);
    heard = new HeardList(premises);
    replies = new Replies(premises, heard);
    courier = new OutboxSender(station, premises);
    reopen = new Alarm(station.scheduler());
    housekeeping = new Alarm(station.scheduler());
  }

  public void start() {
    keepHouse();
    attach();
  }

  /** The first call closes the links politely; a second does not wait for the peers. */
  public void stop() {
    stopping = true;
    if (session != null) {
      session.interrupt();
    } else if (reopen.isSet()) {
      end(Optional.empty());
    }
  }

  private void keepHouse() {
    housekeeping.set(HOUSEKEEPING_INTERVAL, this::keepHouse);
    storeroom.expireFragments();
  }

  private void attach() {
    try {
      Port port = hookup.opener().open();
      session = new Session(station, end -> lost(end.tncFailure().orElse("the TNC was left")));
      session.runOnTnc(
          port, hookup.settings(), hookup.driverThread(), Shift::new, heard::monitored);
    } catch (PortException failure) {
      lost(String.valueOf(failure.getMessage()));
    }
  }

  private void lost(String trouble) {
    session = null;
    if (stopping || !hasWorked) {
      end(Optional.of(trouble).filter(any -> !stopping));
      return;
    } else if (!trouble.equals(lastTrouble)) {
      premises.notice("No TNC, and trying again: " + trouble);
    }
    lastTrouble = trouble;
    reopen.set(pauses.next(), this::attach);
  }

  private void end(Optional<String> trouble) {
    reopen.cancel();
    housekeeping.cancel();
    done.accept(trouble);
  }

  /** The work on one attachment of the TNC. */
  private final class Shift implements Job {
    private final HostModeTnc tnc;
    private final Set<Conversation> callers = new LinkedHashSet<>();
    private Consumer<JobResult> ended = result -> {};
    private boolean over;

    Shift(HostModeTnc tnc) {
      this.tnc = tnc;
    }

    @Override
    public void start(Consumer<JobResult> ended) {
      this.ended = ended;
      hasWorked = true;
      pauses.reset();
      lastTrouble = "";
      courier.start(
          tnc::call, call -> callers.stream().anyMatch(one -> one.peer().equals(call.toString())));
    }

    @Override
    public void incoming(Link link) {
      if (over) {
        link.close();
        return;
      }
      Optional<Callsign> call = link.route().map(Route::destination);
      call.ifPresent(heard::heard);
      call.ifPresent(courier::heardFrom);
      CallerSession attendant =
          new CallerSession(station, premises, storeroom, replies, premises.policy().admits(call));
      Conversation conversation = new Conversation(attendant.station(), link, attendant);
      callers.add(conversation);
      link.listen(
          event -> {
            if (event instanceof LinkEvent.Connected connected && connected.inherited()) {
              attendant.startInDoubt(() -> {});
            }
            conversation.handle(event);
            if (event instanceof LinkEvent.Ended) {
              attendant.linkEnded();
              callers.remove(conversation);
            }
          });
    }

    @Override
    public void linesTyped() {}

    @Override
    public void cancel() {
      over = true;
      courier.stop();
      List.copyOf(callers).forEach(Conversation::close);
      ended.accept(new JobResult(List.of(), ""));
    }
  }
}
