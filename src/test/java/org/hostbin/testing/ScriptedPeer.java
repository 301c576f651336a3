package org.hostbin.testing;

import java.time.Duration;
import java.util.List;
import org.hostbin.base.Crc16;
import org.hostbin.base.VirtualScheduler;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.station.DialJob;
import org.hostbin.station.Job;
import org.hostbin.transfer.OutgoingFile;

/** One station and its job, with the test playing the peer on a {@link FakeLink}. */
public class ScriptedPeer {
  public final VirtualScheduler clock = new VirtualScheduler();
  public TestHost host = new TestHost(clock);
  public FakeLink link = new FakeLink(clock);
  public Job job;

  public void send(OutgoingFile... files) {
    start(DialJob.sending(host.station(), plan(List.of()), List.of(files)));
  }

  public void receive(String... commands) {
    start(DialJob.receiving(host.station(), plan(List.of(commands)), host::inbox));
  }

  /** As after a restart of the program: the same folder, and nothing else. */
  public void receiveOnNewLink() {
    boolean packetRadio = link.packetRadio;
    link = new FakeLink(clock);
    link.packetRadio = packetRadio;
    receive();
  }

  public DialJob.Plan plan(List<String> commands) {
    return new DialJob.Plan(() -> link, commands, 0);
  }

  public void start(Job started) {
    job = started;
    host.result = null;
    job.start(result -> host.result = result);
    link.emit(new LinkEvent.Connected(false));
    clock.advance(Duration.ZERO);
  }

  public void waitSeconds(int seconds) {
    clock.advance(Duration.ofSeconds(seconds));
  }

  public void type(String line) {
    host.typed.add(line);
    job.linesTyped();
    clock.advance(Duration.ZERO);
  }

  /** The header of a sender that follows the 1994 text. */
  public static String header(Bytes content, String name) {
    return "#BIN#" + content.size() + "#|" + Crc16.BIN.of(content) + "#$1CBFAE74?#" + name + "\r";
  }
}
