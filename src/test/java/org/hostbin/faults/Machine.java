package org.hostbin.faults;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.testing.Air;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.Radio;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.kiss.KissTnc;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.PortOpener;

/** A computer with its disk and its TNC. It starts its program again whenever that has ended. */
final class Machine {
  /** What is on the serial port. */
  enum Device {
    BUILT_IN(TestStation.profile("builtin", "max-channels=4")),
    FIRMWARE(TestStation.profile("thefirmware", "max-channels=4", "persistence=63")),
    CRC(TestStation.profile("builtin", "max-channels=4", "mode=crc")),
    KISS(TestStation.profile("kiss", "max-channels=4"));

    final TncProfile profile;

    Device(TncProfile profile) {
      this.profile = profile;
    }
  }

  final Callsign call;
  final Device device;
  final Disk disk = new Disk();
  final NoisyLine line;
  ProcessRun process;

  private final Air air;
  private final int bitrate;
  private final Radio radio;
  private Consumer<ProcessRun> program;
  private BuiltInTnc tnc;
  private KissModem modem;
  private MemoryPort cable;
  private Duration pluggedInAt = Duration.ZERO;

  Machine(Air air, int bitrate, String call, Device device, SplittableRandom random) {
    this.air = air;
    this.bitrate = bitrate;
    this.call = Callsign.parse(call);
    this.device = device;
    line = new NoisyLine(random);
    radio = air.channel.newRadio();
    if (device == Device.KISS) {
      modem = new KissModem(radio, air.clock);
    } else {
      restartTnc();
    }
  }

  void restartTnc() {
    if (device == Device.KISS) {
      if (process != null) {
        modem.unplug();
        air.clock.schedule(Duration.ofSeconds(5), () -> modem.unplugged = false);
      }
      return;
    }
    boolean firmware = device == Device.FIRMWARE;
    tnc = new BuiltInTnc(new TncModel(4, 2000, true, firmware, firmware), radio, air.clock);
    if (cable != null) {
      tnc.plugIn(cable.farEnd());
    }
  }

  /** The port is lost, and cannot be opened for a while. */
  void unplug(Duration time) {
    if (device == Device.KISS) {
      restartTnc();
    } else if (cable != null) {
      pluggedInAt = air.clock.now().plus(time);
      cable.farEnd().close();
    }
  }

  void run(Consumer<ProcessRun> main) {
    program = main;
    boot();
  }

  private void boot() {
    ProcessRun started =
        new ProcessRun(
            air.clock, disk, () -> air.clock.schedule(Duration.ofSeconds(5), this::boot));
    process = started;
    started.execute(() -> program.accept(started));
  }

  Port openPort() throws PortException {
    if (air.clock.now().compareTo(pluggedInAt) < 0) {
      throw new PortException("unplugged");
    }
    if (device == Device.KISS) {
      ProcessRun owner = process;
      KissSettings settings = new KissSettings(0, bitrate, Bytes.EMPTY, Bytes.EMPTY);
      PortOpener opener =
          (opened, failed) -> modem.open(port -> opened.accept(line.over(port)), failed);
      return owner.closeOnEnd(new KissTnc(line.over(modem.newPort()), opener, settings, owner));
    }
    cable = new MemoryPort("the cable", air.clock);
    tnc.plugIn(cable.farEnd());
    return process.closeOnEnd(line.over(cable));
  }
}
