package org.hostbin.faults;

import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.hostbin.factory.TncFactory;
import org.hostbin.link.Callsign;
import org.hostbin.radio.Tnc;
import org.hostbin.testing.Air;
import org.hostbin.testing.KissModem;
import org.hostbin.testing.TestStation;
import org.hostbin.tnc.agw.AgwSettings;
import org.hostbin.tnc.agw.AgwTnc;
import org.hostbin.tnc.builtin.BuiltInTnc;
import org.hostbin.tnc.builtin.Radio;
import org.hostbin.tnc.builtin.TncModel;
import org.hostbin.tnc.hostmode.TncProfile;
import org.hostbin.tnc.kiss.KissSettings;
import org.hostbin.tnc.port.MemoryPort;
import org.hostbin.tnc.port.Port;
import org.hostbin.tnc.port.PortException;
import org.hostbin.tnc.port.PortOpener;

/** A computer with its disk and its TNC. It starts its program again whenever that has ended. */
final class Machine {
  /** What is on the port. */
  enum Device {
    BUILT_IN(TestStation.profile("builtin", "max-channels=4")),
    FIRMWARE(TestStation.profile("thefirmware", "max-channels=4", "persistence=63")),
    CRC(TestStation.profile("builtin", "max-channels=4", "mode=crc")),
    KISS(TestStation.profile("kiss", "max-channels=4")),
    AGW(TestStation.profile("agw", "max-channels=4"));

    final TncProfile profile;

    Device(TncProfile profile) {
      this.profile = profile;
    }

    boolean hasHostMode() {
      return this != KISS && this != AGW;
    }
  }

  private static final AgwSettings AGW_SETTINGS = TestStation.load("agw").agw().orElseThrow();
  private static final Map<String, KissSettings> KISS_BY_VERSION =
      Maps.toMap(
          List.of("auto", "2.0"),
          version -> TestStation.load("kiss", "ax25=" + version).kiss().orElseThrow());

  final Callsign call;
  final Device device;
  final Disk disk = new Disk();
  final NoisyLine line;
  ProcessRun process;

  /** Too slow for the context model. */
  boolean isSlow;

  private final Air air;

  private final Radio radio;
  private Consumer<ProcessRun> program;
  private BuiltInTnc tnc;
  private KissModem modem;
  private AgwModem agwModem;
  private String version = "auto";
  private MemoryPort cable;
  private Duration pluggedInAt = Duration.ZERO;

  Machine(Air air, String call, Device device, SplittableRandom random) {
    this.air = air;

    this.call = Callsign.parse(call);
    this.device = device;
    line = new NoisyLine(random);
    radio = air.channel.newRadio();
    if (device == Device.KISS) {
      modem = new KissModem(radio, air.clock);
    } else if (device == Device.AGW) {
      agwModem = new AgwModem(radio, air.clock, this.call);
    } else {
      restartTnc();
    }
  }

  /** Chooses a small buffer, doubled frames or the old version of AX.25, and says which. */
  String addModemTroubles(SplittableRandom random) {
    modem.maxQueuedFrames = Plan.pick(random, 2, 99, 99, 99);
    modem.maxFrameBytes = Plan.pick(random, 300, 9999, 9999);
    version = Plan.pick(random, "2.0", "auto", "auto", "auto", "auto", "auto");
    modem.towardsHost =
        (frame, deliver) ->
            Collections.nCopies(random.nextInt(20) == 0 ? 2 : 1, frame).forEach(deliver);
    return "queues %d frames of up to %d bytes, with AX.25 %s"
        .formatted(modem.maxQueuedFrames, modem.maxFrameBytes, version);
  }

  void restartTnc() {
    if (device == Device.AGW) {
      agwModem.stopFor(Duration.ofSeconds(5));
      return;
    }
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
    } else if (device == Device.AGW) {
      agwModem.stopFor(time);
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
            air.clock, disk, isSlow, () -> air.clock.schedule(Duration.ofSeconds(5), this::boot));
    process = started;
    started.execute(() -> program.accept(started));
  }

  Tnc start(TncFactory factory, ProcessRun owner) {
    return switch (device) {
      case KISS -> startKiss(factory, owner);
      case AGW -> startAgw(factory, owner);
      default -> factory.start(this::openPort, device.profile, owner, owner);
    };
  }

  /** TCP damages no bytes, so this port has no noisy line. */
  private Tnc startAgw(TncFactory factory, ProcessRun owner) {
    AgwTnc.Setup setup =
        new AgwTnc.Setup(AGW_SETTINGS, device.profile, call, factory.settings().secrets());
    PortOpener reopener =
        (opened, failed) ->
            agwModem.open(
                port -> owner.execute(() -> opened.accept(owner.closeOnEnd(port))), failed);
    return factory.start(
        events ->
            AgwTnc.attach(
                owner.closeOnEnd(agwModem.newPort()), reopener, setup, owner, owner, events),
        owner);
  }

  private Tnc startKiss(TncFactory factory, ProcessRun owner) {
    KissSettings settings = KISS_BY_VERSION.get(version);
    PortOpener reopener =
        (opened, failed) ->
            modem.open(
                port -> owner.execute(() -> opened.accept(owner.closeOnEnd(line.over(port)))),
                failed);
    return factory.start(
        () -> owner.closeOnEnd(line.over(modem.newPort())),
        reopener,
        settings,
        device.profile,
        owner);
  }

  private Port openPort() throws PortException {
    if (air.clock.now().compareTo(pluggedInAt) < 0) {
      throw new PortException("unplugged");
    }

    cable = new MemoryPort("the cable", air.clock);
    tnc.plugIn(cable.farEnd());
    return process.closeOnEnd(line.over(cable));
  }
}
