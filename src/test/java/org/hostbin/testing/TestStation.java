package org.hostbin.testing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.hostbin.base.Secrets;
import org.hostbin.factory.TncFactory;
import org.hostbin.job.Job;
import org.hostbin.job.JobRunner;
import org.hostbin.job.SendJob;
import org.hostbin.link.Callsign;
import org.hostbin.link.Link;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;
import org.hostbin.settings.Profile;
import org.hostbin.settings.ProfileChanges;
import org.hostbin.settings.Profiles;
import org.hostbin.settings.SettingsException;
import org.hostbin.settings.StationSettings;
import org.hostbin.settings.StationSettings.Option;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.TncDriver;
import org.hostbin.tnc.TncInfo;
import org.hostbin.tnc.TncListener;
import org.hostbin.tnc.agw.AgwSettings;
import org.hostbin.tnc.agw.AgwTnc;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.Radio;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.HostModeTnc;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.hostmode.TncSettings;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.kiss.KissTnc;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.hostbin.transfer.OutgoingFile;

/** One TNC on the {@link Air}, with whichever program the test starts in front of it. */
public final class TestStation {
  /** Reading a profile takes far longer than the rest of a short test. */
  private static final Map<List<Object>, Profile> PROFILES = new ConcurrentHashMap<>();

  public final Callsign call;
  public final Radio radio;
  public final TestHost host;
  public final Queue<Link> callers = new ArrayDeque<>();
  public final List<String> notices = new ArrayList<>();
  public final List<MonitorFrame> monitored = new ArrayList<>();
  public TncProfile profile = profile("thefirmware").withSetup(List.of("P 63"));
  public BuiltInTnc tnc;
  public Cable cable;

  /** What the driver is attached to: the cable, unless the test puts something else there. */
  public Port port;

  public TncDriver driver;
  public final Map<String, Ax25Version> versions = new HashMap<>();
  public TncInfo info;
  public String failure;
  public JobRunner runner;
  public JobRunner.End end;
  public boolean pluggedIn = true;
  public int opens;

  private final Air air;
  private Port usedPort;
  private KissModem modem;
  private KissSettings kiss;
  private AgwServer agwServer;
  private AgwSettings agw;

  TestStation(Air air, Callsign call, TncModel model) {
    this.air = air;
    this.call = call;
    radio = air.channel.newRadio();
    host = new TestHost(air.clock);
    tnc = new BuiltInTnc(model, radio, air.clock);
    replug();
  }

  /** Each change is written {@code key=value}. */
  public static TncProfile profile(String name, String... changes) {
    return load(name, changes).tnc();
  }

  public static Profile load(String name, String... changes) {
    return PROFILES.computeIfAbsent(List.of(name, List.of(changes)), key -> read(name, changes));
  }

  private static Profile read(String name, String... changes) {
    try {
      ProfileChanges all = ProfileChanges.NONE;
      for (String change : changes) {
        all =
            all.with("test", change.replaceFirst("(?s)=.*", ""), change.replaceFirst("^.*?=", ""));
      }
      return Profiles.load(name, all);
    } catch (SettingsException failure) {
      throw new AssertionError(failure);
    }
  }

  /** Gives the TNC a new cable, as when the program is started again. */
  public void replug() {
    cable = new Cable(air.clock);
    port = cable;
    tnc.plugIn(cable.farEnd());
    info = null;
    end = null;
  }

  /** Replaces the TNC by a KISS modem. */
  public KissModem useKiss(String... changes) {
    return useModem(load("kiss", changes));
  }

  public KissModem useModem(Profile loaded) {
    modem = new KissModem(radio, air.clock);
    profile = loaded.tnc();
    kiss = loaded.kiss().orElseThrow();
    return modem;
  }

  /** Replaces the TNC by a connection to an AGWPE server. */
  public TestStation useAgw(AgwServer server, String... changes) {
    return useAgw(server, load("agw", changes));
  }

  public TestStation useAgw(AgwServer server, Profile loaded) {
    agwServer = server;
    profile = loaded.tnc();
    agw = loaded.agw().orElseThrow();
    return this;
  }

  private TncDriver attachAgw(Executor stationThread, TncListener listener) {
    AgwTnc.Setup setup = new AgwTnc.Setup(agw, profile, call, new Secrets());
    return AgwTnc.attach(agwServer.newPort(), agwServer, setup, air.clock, stationThread, listener);
  }

  /** The TNC forgets everything and is in terminal mode. */
  public void restartTnc() {
    tnc = new BuiltInTnc(TncModel.STANDARD, radio, air.clock);
    tnc.plugIn(cable.farEnd());
  }

  /** Runs the bare driver until it is ready or has failed. */
  public TestStation attach() {
    return attach(air.clock);
  }

  public TestStation attach(Executor stationThread) {
    TncListener listener =
        new TncListener() {
          @Override
          public void ready(TncInfo found) {
            info = found;
          }

          @Override
          public void incoming(Link link) {
            callers.add(new WatchedLink(link));
          }

          @Override
          public void monitored(MonitorFrame frame) {
            monitored.add(frame);
          }

          @Override
          public void notice(String message) {
            notices.add(message);
          }

          @Override
          public void failed(String message) {
            failure = message;
          }
        };
    if (agwServer != null) {
      driver = attachAgw(stationThread, listener);
    } else {
      driver =
          modem != null
              ? KissTnc.attach(
                  modem.newPort(),
                  modem,
                  new KissTnc.Setup(
                      kiss,
                      profile,
                      call,
                      peer -> versions.getOrDefault(peer.toString(), Ax25Version.AUTO)),
                  air.clock,
                  stationThread,
                  listener)
              : HostModeTnc.attach(
                  port, new TncSettings(profile, call, true), air.clock, stationThread, listener);
    }
    air.runUntil(() -> info != null || failure != null);
    return this;
  }

  /** Starts the public API on it, answering calls and storing files in the host's folder. */
  public Tnc open(Listener listener) {
    return start(host.settings(Option.ANSWERS_CALLS), listener);
  }

  public Tnc start(StationSettings settings, Listener listener) {
    TncFactory factory = new TncFactory(call, settings, listener);
    if (agwServer != null) {
      return factory.start(events -> attachAgw(air.clock, events), air.clock);
    }
    return modem != null
        ? factory.start(modem::newPort, modem, kiss, profile, air.clock)
        : factory.start(this::openPort, profile, air.clock, air.clock);
  }

  /** The first opening gives the present port, and each later one a new cable. */
  private Port openPort() throws PortException {
    opens++;
    if (!pluggedIn) {
      throw new PortException("no such device");
    } else if (port == usedPort) {
      replug();
    }
    usedPort = port;
    return port;
  }

  /** Pulls the cable, which cannot be opened again until {@link #pluggedIn} is set. */
  public void unplug() {
    pluggedIn = false;
    cable.farEnd().close();
  }

  public WatchedLink call(String route) {
    return new WatchedLink(driver.call(Route.parse(route)));
  }

  public WatchedLink awaitCaller() {
    air.runUntil(() -> !callers.isEmpty());
    return (WatchedLink) callers.remove();
  }

  public void send(String route, int retries, OutgoingFile... files) {
    run(
        new SendJob(
            Call.to(Route.parse(route)).withRetries(retries),
            List.of(),
            List.of(files),
            host.protocol));
  }

  public void receive(boolean keepWaiting) {
    run(host.answerJob(keepWaiting));
  }

  public void run(Job job) {
    runner = host.run(job, listener -> start(host.settingsFor(job), listener));
    runner.end.thenAccept(ended -> end = ended);
  }
}
