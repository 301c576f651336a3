package org.hostbin.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.hostbin.base.RealScheduler;
import org.hostbin.cli.Cli;
import org.hostbin.sim.channel.SimulatedChannel;
import org.hostbin.testing.Await;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.port.LoopbackServer;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;

/** The real {@code serve} command, with its threads and a TCP port that can be taken from it. */
final class PortLossRun implements AutoCloseable {
  private final RealScheduler air = new RealScheduler("air", 1, Throwable::printStackTrace);
  private final LoopbackServer server = new LoopbackServer(0);
  private final Cli cli;
  private final CompletableFuture<Integer> status;
  private Port host;
  private int attachments = 1;

  PortLossRun(Path home) throws PortException, IOException {
    BuiltInTnc tnc =
        new BuiltInTnc(TncModel.STANDARD, new SimulatedChannel(air, 1200, 0, 1).newRadio(), air);
    server.accept(
        air,
        port -> {
          host = port;
          tnc.plugIn(port);
        });
    cli = new Cli(home);
    status = cli.start("serve --dir ~/in --mycall N0CALL --port " + server.address());
    awaitAttachment();
  }

  private void awaitAttachment() throws IOException {
    Await.until(
        "it serves",
        () -> cli.out.toString().lines().filter(l -> l.contains("Serving")).count() == attachments);
  }

  void dropPortAndAwaitReopen() throws IOException {
    air.execute(() -> host.close());
    attachments++;
    awaitAttachment();
  }

  @Override
  public void close() {
    cli.interrupt.join().run();
    assertThat(status.join()).isZero();
    server.close();
    air.close();
  }
}
