package org.hostbin.tnc.kiss;

import static java.util.Objects.requireNonNull;

import org.hostbin.base.Scheduler;
import org.hostbin.data.Bytes;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortOpener;
import org.jspecify.annotations.Nullable;

/**
 * A KISS modem with the built-in TNC in front of it, which makes it a port that speaks host mode.
 */
public final class KissTnc implements Port {
  private final Port firstPort;
  private final MemoryPort cable;
  private final KissRadio radio;
  private final BuiltInTnc tnc;
  private @Nullable Receiver host;

  /**
   * Puts a new built-in TNC in front of {@code modem}.
   *
   * @param modem not yet started; it and all later ports belong to {@code scheduler}
   * @param opener opens the modem's port again when it is lost
   */
  public KissTnc(Port modem, PortOpener opener, KissSettings settings, Scheduler scheduler) {
    firstPort = modem;
    cable = new MemoryPort(modem.name(), scheduler);
    radio = new KissRadio(settings, opener, scheduler, this::modemFailed);
    tnc = new BuiltInTnc(TncModel.STANDARD, radio, scheduler);
  }

  @Override
  public String name() {
    return cable.name();
  }

  @Override
  public void start(Receiver receiver) {
    host = receiver;
    cable.start(receiver);
    tnc.plugIn(cable.farEnd());
    radio.start(firstPort);
  }

  private void modemFailed(String reason) {
    close();
    requireNonNull(host).lost(reason, false);
  }

  @Override
  public void write(Bytes bytes, Runnable written) {
    cable.write(bytes, written);
  }

  /**
   * Sends DISC on every link before closing. A hardware TNC would finish its disconnects without a
   * host, but this one stops with the program.
   */
  @Override
  public void finish(Runnable finished) {
    cable.close();
    tnc.disconnectAll();
    radio.finish(
        () -> {
          close();
          finished.run();
        });
  }

  @Override
  public void close() {
    cable.close();
    radio.close();
    firstPort.close();
    tnc.switchOff();
  }
}
