package org.hostbin.testing;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.hostbin.base.Crc16;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.job.Job;
import org.hostbin.job.JobRunner;
import org.hostbin.job.SendJob;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.settings.StationSettings;
import org.hostbin.transfer.OutgoingFile;

/** One station and its job, with the test playing the peer on a {@link FakeLink}. */
public class ScriptedPeer {
  public final VirtualScheduler clock;
  public TestHost host;
  public FakeLink link;

  /** The link that a redial gets. With none, the job does not redial. */
  public FakeLink secondLink;

  private JobRunner runner;

  public ScriptedPeer() {
    this(new VirtualScheduler());
  }

  public ScriptedPeer(VirtualScheduler clock) {
    this.clock = clock;
    host = new TestHost(clock);
    link = new FakeLink(clock);
  }

  public void send(OutgoingFile... files) {
    send(List.of(), files);
  }

  public void send(List<String> commands, OutgoingFile... files) {
    start(new SendJob(call(), commands, List.of(files), host.protocol));
  }

  public void receive(String... commands) {
    start(host.fetchJob(call(), List.of(commands)));
  }

  /** As after a restart of the program: the same folder, and nothing else. */
  public void receiveOnNewLink() {
    boolean packetRadio = link.packetRadio;
    link = new FakeLink(clock);
    link.packetRadio = packetRadio;
    receive();
  }

  public Call call() {
    return Call.to(Route.parse(link.peer)).withRetries(secondLink == null ? 0 : 1);
  }

  public void start(Job job) {
    Iterator<FakeLink> links = Stream.of(link, secondLink).iterator();
    StationSettings settings = host.settingsFor(job);
    runner = host.run(job, listener -> FakeTnc.start(links::next, settings, listener, clock));
    clock.advance(Duration.ZERO);
    link.emit(new LinkEvent.Connected(false));
    clock.advance(Duration.ZERO);
  }

  /** As Ctrl-C does. */
  public void interrupt() {
    runner.interrupt();
    clock.advance(Duration.ZERO);
  }

  public void waitSeconds(int seconds) {
    clock.advance(Duration.ofSeconds(seconds));
  }

  public void type(String line) {
    host.type(line);
    clock.advance(Duration.ZERO);
  }

  /** The header of a sender that follows the 1994 text. */
  public static String header(Bytes content, String name) {
    return "#BIN#" + content.size() + "#|" + Crc16.BIN.of(content) + "#$1CBFAE74?#" + name + "\r";
  }
}
