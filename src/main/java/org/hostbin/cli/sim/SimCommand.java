package org.hostbin.cli.sim;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.hostbin.base.RealScheduler;
import org.hostbin.base.Scheduler;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.port.LoopbackServer;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hostbin sim}: runs simulated TNCs on one channel, each on a loopback TCP port. */
@Command(
    name = "sim",
    description =
        "Run simulated TNCs on one radio channel, each on a TCP port of this computer,"
            + " until Ctrl-C.")
public final class SimCommand implements Callable<Integer> {
  private static final int MAX_TNCS = 64;

  /**
   * How long a second host waits before it is refused. A program that has just been restarted may
   * connect before its old socket is seen to close.
   */
  private static final Duration RECONNECT_GRACE = Duration.ofSeconds(1);

  private final GlobalOptions global;

  @Option(
      names = "--listen",
      required = true,
      split = ",",
      paramLabel = "PORT",
      description = "One TCP port for each TNC; 0 takes any that is free.")
  private List<Integer> tcpPorts = new ArrayList<>();

  @Mixin private ChannelOptions channelOptions;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "Run the channel this many times faster than real time (default: 1).")
  private double speed = 1;

  @Option(
      names = "--cut-every",
      paramLabel = "SECONDS",
      description = "Cut the channel after about this much channel time, again and again.")
  private @Nullable Integer cutEverySeconds;

  @Option(
      names = "--cut-for",
      paramLabel = "SECONDS",
      description = "How long each cut lasts (default: 150, enough to break a link).")
  private int cutForSeconds = 150;

  public SimCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws PortException {
    checkFlags();
    Output output = global.output();
    CompletableFuture<SimulatedChannel.Totals> stopped = new CompletableFuture<>();
    List<LoopbackServer> servers = new ArrayList<>();
    try (RealScheduler scheduler =
        new RealScheduler("air", speed, stopped::completeExceptionally)) {
      SimulatedChannel channel = channelOptions.create(scheduler);
      for (int tcpPort : tcpPorts) {
        servers.add(new LoopbackServer(tcpPort));
      }
      global
          .console()
          .onInterrupt()
          .accept(() -> scheduler.execute(() -> stopped.complete(channel.totals())));
      scheduler.execute(() -> start(channel, scheduler, servers));
      SimulatedChannel.Totals totals = stopped.join();
      long keyed = totals.keyed().toSeconds();
      output.result(
          "Frames sent: %s, lost: %s, collided: %s. Transmitters were on for %s s."
              .formatted(totals.frames(), totals.lost(), totals.collided(), keyed));
      return output.done(
          JsonLine.result()
              .with("frames", totals.frames())
              .with("lost", totals.lost())
              .with("collided", totals.collided())
              .with("keyed_seconds", keyed));
    } finally {
      servers.forEach(LoopbackServer::close);
    }
  }

  private void checkFlags() {
    CommandFailure.requireInRange("the number of --listen ports", tcpPorts.size(), 1, MAX_TNCS);
    tcpPorts.forEach(tcpPort -> CommandFailure.requireInRange("--listen", tcpPort, 0, 65535));
    CommandFailure.requireInRange("--cut-for", cutForSeconds, 1, 86_400);
    if (cutEverySeconds != null) {
      CommandFailure.requireInRange("--cut-every", cutEverySeconds, 1, 86_400);
    }
    if (!(speed >= 0.01 && speed <= 1000)) {
      throw CommandFailure.usage("--speed must be from 0.01 to 1000, not " + speed);
    }
  }

  private void start(SimulatedChannel channel, Scheduler scheduler, List<LoopbackServer> servers) {
    Output output = global.output();
    for (LoopbackServer server : servers) {
      BuiltInTnc tnc = new BuiltInTnc(TncModel.STANDARD, channel.newRadio(), scheduler);
      server.accept(scheduler, host -> attachHost(tnc, host, scheduler));
      output.result("TNC on " + server.address());
      output.json(JsonLine.event("listening").with("port", server.address().toString()));
    }
    if (cutEverySeconds != null) {
      channel.cutAtRandom(
          Duration.ofSeconds(cutEverySeconds),
          Duration.ofSeconds(cutForSeconds),
          cut -> output.note(cut ? "The channel is cut." : "The channel is back."));
    }
  }

  /** Like a serial port, a TNC has one host at a time. */
  private void attachHost(BuiltInTnc tnc, Port host, Scheduler scheduler) {
    Duration wait =
        Duration.ofMillis(tnc.hasHost() ? (long) (RECONNECT_GRACE.toMillis() * speed) : 0);
    scheduler.schedule(
        wait,
        () -> {
          if (tnc.hasHost()) {
            global
                .output()
                .note("The TNC on " + host.name() + " is in use; a second host was refused.");
            host.close();
          } else {
            tnc.plugIn(host);
          }
        });
  }
}
