package org.hostbin.faults;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.testing.Air;
import org.hostbin.testing.Content;
import org.hostbin.testing.RawTransmitter;
import org.hostbin.transfer.TransferProtocol;

/** Whole stations on the virtual clock, with the faults of one {@link Plan}. */
final class Scenario {
  private static final int RETRIES = 2;

  /** The outcome of one seed. */
  record Result(
      Plan plan,
      Set<String> violations,
      Set<String> beyondPromise,
      int faults,
      int attempts,
      int resumes,
      Duration took) {}

  private final Plan plan;
  private final SplittableRandom random;
  private final Air air;
  private final Machine receiver;
  private final List<Machine> senders = new ArrayList<>();
  private final PromiseChecker checker;
  private final Consumer<String> log;
  private final RawTransmitter rawTransmitter;
  private Node node;
  private int faults;

  private Scenario(Plan plan, Consumer<String> transcript) {
    this.plan = plan;
    random = new SplittableRandom(~plan.seed());
    air = new Air(plan.bitrate(), plan.loss(), plan.seed());
    log = line -> transcript.accept("%7.1f %s".formatted(air.clock.now().toMillis() / 1e3, line));
    rawTransmitter = new RawTransmitter(air.channel);
    rawTransmitter.onHeard = frame -> rawTransmitter.heard.clear();
    receiver = machine("N0CALL");
    IntStream.rangeClosed(1, plan.senders())
        .forEach(ssid -> senders.add(machine("N0CALL-" + ssid)));
    receiver.isSlow = plan.hasSlowComputer(false);
    senders.forEach(sender -> sender.isSlow = plan.hasSlowComputer(true));
    checker = new PromiseChecker(plan, receiver);
  }

  /** {@code sabotage} may replace the engine, to show that the checks can fail. */
  static Result run(
      Plan plan, UnaryOperator<TransferProtocol> sabotage, Consumer<String> transcript) {
    Scenario scenario = new Scenario(plan, transcript);
    try {
      scenario.simulate(sabotage.apply(plan.protocol().engine));
    } catch (IOException | RuntimeException | AssertionError crash) {
      scenario.checker.violations.add("crash: " + crash);
      transcript.accept(Throwables.getStackTraceAsString(crash));
    }
    PromiseChecker checker = scenario.checker;
    Duration took = scenario.air.clock.now();
    checker.violations.addAll(scenario.receiver.disk.violations);
    return new Result(
        plan,
        checker.violations,
        checker.beyondPromise,
        scenario.faults,
        checker.attempts,
        checker.resumes,
        took);
  }

  private Machine machine(String call) {
    Machine machine = new Machine(air, call, pickDevice(), random.split());
    log.accept(call + " has " + machine.device);
    if (plan.hasKissTroubles()) {
      // The node keeps its frames long whatever the noise, so a file would take days through it.
      double errorRate = Plan.pick(random, 0.0, 0.0, 1e-4, 3e-4);
      air.channel.setBitErrorRate(plan.faults().contains(Plan.Fault.NODE) ? 0 : errorRate);
      log.accept(call + " " + machine.addModemTroubles(random.split()));
    }
    return machine;
  }

  private Machine.Device pickDevice() {
    if (plan.hasKissTroubles()) {
      return Machine.Device.KISS;
    }
    return plan.allowsAgw() && random.nextBoolean()
        ? Machine.Device.AGW
        : Machine.Device.values()[random.nextInt(Machine.Device.AGW.ordinal())];
  }

  private void simulate(TransferProtocol engine) throws IOException {
    checker.addExistingFile("one", Content.text("the operator's own"));
    for (Machine sender : senders) {
      for (String name : names()) {
        PromiseChecker.Source source =
            new PromiseChecker.Source(
                sender,
                plan.collects() ? "/in/outbox/N0CALL/" : "/out/",
                name,
                random.nextBoolean());
        checker.sources.add(source);
        write(source, newContent(source), Content.DATE);
        if (plan.usesModel() && name.endsWith("two.bin") && random.nextBoolean()) {
          addEarlierVersion(source);
        }
      }
    }
    start(new Programs(plan, checker, engine, log));
    pollFragments();
    scheduleNextFault();
    air.clock.runUntil(() -> !checker.violations.isEmpty(), plan.faultsEnd());
    stopFaults();
    boolean ended =
        air.clock.runUntil(
            () -> checker.isComplete() || !checker.violations.isEmpty(),
            checker.longestJob().multipliedBy(2));
    if (!ended) {
      checker.neverCompleted();
    }
    // Whatever was reported must still hold if the power fails now.
    checker.forgetUnreported(receiver.disk.cutPower(random));
    checker.checkInbox();
  }

  private List<String> names() {
    if (plan.usesXmodem()) {
      return List.of("one");
    } else if (!plan.hasFolder()) {
      return List.of("one", "two.bin").subList(0, random.nextInt(1, 3));
    }
    // One folder in ten needs a second list.
    int more = random.nextInt(10) == 0 ? 66 : random.nextInt(8);
    return Stream.concat(
            Stream.of("d/a long name #1", "d/two.bin"),
            IntStream.range(0, more).mapToObj(i -> "d/" + i % 3 + "/f" + i))
        .toList();
  }

  /** The receiver has the start of the file, perhaps with other closing bytes. */
  private void addEarlierVersion(PromiseChecker.Source source) throws IOException {
    Bytes start = source.content().take(source.content().size() / 2);
    checker.addExistingFile(
        source.name, start.concat(Content.text(random.nextBoolean() ? "" : "</log>")));
  }

  private Bytes newContent(PromiseChecker.Source source) {
    int ofOneFile =
        (plan.bitrate() == 1200 ? 8000 : 30_000)
            / plan.shrinkFactor()
            / (plan.protocol() == Plan.Protocol.XMODEM ? 4 : 1);
    int maxBytes =
        ofOneFile / (source.name.matches(".*/f\\d\\d") ? 100 : source.name.contains("/f") ? 5 : 1);
    int size =
        random.nextInt(10) == 0
            ? Plan.pick(random, 0, 1, 5, 255, 256, 257)
            : random.nextInt(maxBytes);
    if (plan.usesModel() && source.compressible && random.nextInt(4) > 0) {
      return random.nextInt(3) == 0
          ? Content.photo(16 + (int) Math.sqrt(size * 2), random.nextLong())
          : Content.prose(size * 2, random.nextLong());
    }
    return source.compressible
        ? Content.awkward(size, random.nextLong())
        : Content.random(size, random.nextLong());
  }

  /**
   * Writes a new version of a source: alternately as a new file, and in place so that a sender
   * which has it open sees the change.
   */
  private static void write(PromiseChecker.Source source, Bytes content, Instant date)
      throws IOException {
    Path path = source.machine.disk.files.getPath(source.path());
    Files.createDirectories(path.getParent());
    if (source.versions.size() % 2 == 0) {
      Files.deleteIfExists(path);
    }
    Files.write(path, content.toArray());
    Files.setLastModifiedTime(path, FileTime.from(date));
    source.versions.add(content);
    source.delivered = false;
  }

  private void start(Programs programs) {
    boolean fetches = plan.programs() == Plan.ProgramPair.FETCH_FROM_SERVE;
    Callsign called = (fetches ? senders.get(0) : receiver).call;
    node =
        plan.faults().contains(Plan.Fault.NODE)
            ? new Node(air, called, plan.talks(), random.split())
            : null;
    Call plain =
        Call.to(node == null || plan.talks() ? Route.to(called) : Route.parse(Node.CALL))
            .withRetries(RETRIES);
    Call through = node != null && plan.talks() ? plain.through(Node.CALL) : plain;
    Call call = plan.hasBbs() ? through.withLogin("name", "Tester") : through;
    for (Machine sender : senders) {
      sender.run(
          fetches
              ? process -> programs.serveOrBbs(sender, process)
              : process -> programs.send(sender, process, call));
    }
    receiver.run(
        switch (plan.programs()) {
          case SEND_TO_RECEIVE -> process -> programs.receive(receiver, process);
          case SEND_TO_SERVE -> process -> programs.serve(receiver, process);
          case SEND_TO_LIBRARY -> process -> programs.library(receiver, process);
          case FETCH_FROM_SERVE ->
              process -> programs.fetch(receiver, process, senders.get(0), call);
        });
  }

  private void pollFragments() {
    checker.measureFragments();
    air.clock.schedule(Duration.ofSeconds(3), this::pollFragments);
  }

  private void scheduleNextFault() {
    Duration gap =
        Duration.ofMillis(
            random.nextInt(plan.bitrate() == 1200 ? 60_000 : 20_000) / plan.shrinkFactor());
    if (air.clock.now().plus(gap).compareTo(plan.faultsEnd()) < 0) {
      air.clock.schedule(
          gap,
          () -> {
            Plan.Fault fault = Plan.pick(random, plan.faults().toArray(Plan.Fault[]::new));
            Machine sender = senders.get(random.nextInt(senders.size()));
            Machine target = random.nextBoolean() ? receiver : sender;
            log.accept("FAULT " + fault + " at " + target.call);
            faults += checker.isComplete() ? 0 : 1;
            inject(fault, target, target == receiver ? sender : receiver);
            scheduleNextFault();
          });
    }
  }

  private void inject(Plan.Fault fault, Machine target, Machine other) {
    Duration duration = Duration.ofSeconds(random.nextInt(1, 150));
    switch (fault) {
      case CUT -> {
        air.channel.setCut(true);
        air.clock.schedule(duration, () -> air.channel.setCut(false));
      }
      case RESET -> reset(target, node == null ? other.call.toString() : Node.CALL);
      case NODE -> node.injectText();
      case SERIAL_BYTE_LOST -> target.line.arm(NoisyLine.Damage.LOST);
      case SERIAL_BYTE_ADDED -> target.line.arm(NoisyLine.Damage.ADDED);
      case SERIAL_BYTE_CHANGED -> target.line.arm(NoisyLine.Damage.CHANGED);
      case TNC_RESTART -> target.restartTnc();
      case UNPLUG -> target.unplug(duration);
      case KILL -> target.process.disk.killAfter(random.nextInt(Plan.pick(random, 3, 30, 200)));
      case POWER_CUT -> {
        target.process.end();
        checker.forgetUnreported(target.disk.cutPower(random));
      }
      case FULL_DISK -> {
        receiver.disk.full = true;
        air.clock.schedule(duration, () -> receiver.disk.full = false);
      }
      case SOURCE_CHANGE -> change(checker.sources.get(random.nextInt(checker.sources.size())));
    }
  }

  /** A repeated SABM or a stray UA, after which frames that were not acknowledged come again. */
  private void reset(Machine target, String from) {
    rawTransmitter.command(from, target.call.toString(), Plan.pick(random, 0x3f, 0x3f, 0x73));
  }

  /**
   * Changes a source's content. With YAPP, which has no checksum of the file, the date always
   * changes too. So it does in an outbox, which knows a changed file by its size and date.
   */
  private void change(PromiseChecker.Source source) {
    byte[] edited = source.content().toArray();
    if (edited.length > 0) {
      edited[random.nextInt(edited.length)] ^= (byte) random.nextInt(1, 256);
    }
    boolean newDate =
        plan.protocol() == Plan.Protocol.YAPP || plan.collects() || random.nextBoolean();
    Instant date = Content.DATE.plusSeconds(newDate ? 60L * source.versions.size() : 0);
    Bytes content = random.nextBoolean() ? Bytes.copyOf(edited) : newContent(source);
    boolean grows = plan.usesModel() && random.nextBoolean();
    Programs.unchecked(
        () -> {
          write(source, grows ? source.content().concat(content.take(2000)) : content, date);
          return content;
        });
  }

  private void stopFaults() {
    log.accept("FAULTS END");
    air.channel.setCut(false);
    receiver.disk.full = false;
    for (Machine machine : Iterables.concat(senders, List.of(receiver))) {
      machine.line.disarm();
      if (!machine.process.hasEnded()) {
        machine.process.disk.killAfter(Integer.MAX_VALUE);
      }
    }
  }
}
