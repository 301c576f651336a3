package org.hostbin.faults;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.TransferResult;
import org.hostbin.transfer.TransferResult.Outcome;

/**
 * Checks the promise of docs/reference/reliability.md: a file reported as received is the file that
 * was sent, and what arrived before a failure is not asked for again. It keeps every version of
 * every file that is being sent.
 */
final class PromiseChecker {
  /** A break may cost the last two frames, and the decoder's look-ahead. */
  private static final int MAX_RESENT_BYTES = 1024;

  /** One file at one sender. */
  static final class Source {
    final Machine machine;
    final String folder;
    final String name;
    final List<Bytes> versions = new ArrayList<>();
    final boolean compressible;
    boolean delivered;
    long arrived;
    long arrivedAtOffer;

    Source(Machine machine, String folder, String name, boolean compressible) {
      this.folder = folder;
      this.machine = machine;
      this.name = name;
      this.compressible = compressible;
    }

    Bytes content() {
      return Iterables.getLast(versions);
    }

    String path() {
      return folder + name;
    }
  }

  final List<Source> sources = new ArrayList<>();

  /** The promise was broken. */
  final Set<String> violations = new LinkedHashSet<>();

  /** Something went wrong where the docs say that the promise ends. */
  final Set<String> beyondPromise = new LinkedHashSet<>();

  int attempts;
  int resumes;

  private final Plan plan;
  private final Machine receiver;
  private final Path inbox;
  private final Map<String, Bytes> seen = new HashMap<>();
  private final Set<String> preexisting = new HashSet<>();
  private final Set<String> reported = new HashSet<>();

  PromiseChecker(Plan plan, Machine receiver) {
    this.plan = plan;
    this.receiver = receiver;
    inbox = receiver.disk.files.getPath("/in");
  }

  /** A file that was there before, under a name that will be offered. */
  void addExistingFile(String name, Bytes content) throws IOException {
    if (preexisting.add(name)) {
      Files.createDirectories(inbox.resolve(name).getParent());
      Files.write(inbox.resolve(name), content.toArray());
    }
    checkInbox();
  }

  /** A power cut may lose a file as long as it has not been reported as received. */
  void forgetUnreported(Set<Path> lostInPowerCut) {
    lostInPowerCut.stream()
        .map(path -> inbox.relativize(path).toString())
        .filter(name -> !reported.contains(name))
        .forEach(seen::remove);
  }

  /** Checks that each file with a final name was sent, and has not changed or vanished since. */
  void checkInbox() {
    Map<String, Bytes> now = TestHost.tree(inbox);
    seen.forEach(
        (name, content) -> {
          if (!content.equals(now.get(name))) {
            violations.add(name + " was overwritten or removed");
          }
        });
    now.forEach(
        (name, content) -> {
          if (!preexisting.contains(name) && !seen.containsKey(name) && !wasSent(content)) {
            wrongFile(name);
          }
        });
    seen.putAll(now);
  }

  private boolean wasSent(Bytes content) {
    return sources.stream()
        .anyMatch(source -> source.versions.stream().anyMatch(version -> isCopy(content, version)));
  }

  private boolean isStored(Bytes version) {
    return seen.values().stream().anyMatch(stored -> isCopy(stored, version));
  }

  /** XMODEM fills its last block with Ctrl-Z. */
  private boolean isCopy(Bytes stored, Bytes version) {
    return plan.usesXmodem()
        ? stored.startsWith(version)
            && stored.size() % 128 == 0
            && stored.drop(version.size()).latin1().matches("\\x1A{0,127}")
        : stored.equals(version);
  }

  void neverCompleted() {
    // YAPP cannot skip a file, so each break starts the folder again.
    boolean startsOver =
        plan.protocol() == Plan.Protocol.YAPP
            && plan.hasFolder()
            && plan.programs() == Plan.ProgramPair.FETCH_FROM_SERVE
            && attempts > sources.size() * 2;
    if (startsOver) {
      beyondPromise.add("a folder fetched with YAPP kept starting over");
    } else {
      violations.add("the transfer did not complete once the faults had stopped");
    }
  }

  private void wrongFile(String name) {
    if (plan.protocol() == Plan.Protocol.YAPP && damagesBytes()) {
      beyondPromise.add("YAPP stored a wrong file");
    } else {
      violations.add(name + " is not a file that was sent");
    }
  }

  private boolean damagesBytes() {
    return Stream.of(
            Plan.Fault.NODE,
            Plan.Fault.SERIAL_BYTE_LOST,
            Plan.Fault.SERIAL_BYTE_ADDED,
            Plan.Fault.SERIAL_BYTE_CHANGED,
            Plan.Fault.POWER_CUT)
        .anyMatch(plan.faults()::contains);
  }

  void received(TransferResult result) {
    checkInbox();
    if (result.outcome().isComplete() && !seen.containsKey(result.name())) {
      violations.add(result.name() + " was reported as received, and is not there");
    } else if (result.outcome().isComplete()) {
      reported.add(result.name());
    }
  }

  /** Checks a sender's result, and returns whether the file's newest version is delivered. */
  boolean sent(Source source, TransferResult result) {
    attempts++;
    checkInbox();
    boolean isThere = source.versions.stream().anyMatch(this::isStored);
    if (result.outcome() == Outcome.VERIFIED && !isThere && beyondPromise.isEmpty()) {
      violations.add(source.name + " was reported as confirmed, and is not there");
    } else if (result.outcome() == Outcome.UNVERIFIED
        && !isThere
        && plan.protocol() == Plan.Protocol.EXTENDED
        && (source.machine.line.lostResumeOffer || receiver.line.lostResumeOffer)) {
      beyondPromise.add("a cable lost the header's ?, and the unconfirmed file is not there");
    } else if (result.outcome() == Outcome.UNVERIFIED && !isThere) {
      (plan.protocol() == Plan.Protocol.EXTENDED ? violations : beyondPromise)
          .add("a file that was sent unconfirmed is not there");
    }
    if (result.outcome() == Outcome.VERIFIED
        && source.name.contains("/")
        && !result.detail().contains("it went as")) {
      String path =
          result.detail().contains(" as ")
              ? result.detail().replaceFirst(".*? as ", "")
              : source.name;
      if (!seen.containsKey(path) && !damagesBytes()) {
        violations.add(source.name + " is not at " + path);
      }
    }
    return result.outcome().isComplete() && isStored(source.content());
  }

  /** Notes how much of each file lies in a fragment. */
  void measureFragments() {
    for (Bytes fragment : TestHost.contents(inbox.resolve(".hostbin"), ".part").values()) {
      for (Source source : sources) {
        if (source.content().startsWith(fragment) && fragment.size() > 16) {
          source.arrived = Math.max(source.arrived, fragment.size());
        }
      }
    }
  }

  /** Only damage to the fragment or a change of the file excuses sending its start again. */
  void resumed(Source source, long offset, long arrived) {
    resumes += offset > 0 ? 1 : 0;
    boolean mustResume =
        plan.protocol() == Plan.Protocol.EXTENDED
            && !damagesBytes()
            && source.versions.size() == 1
            && !source.compressible;
    if (mustResume && offset < arrived - MAX_RESENT_BYTES) {
      violations.add(source.name + " had arrived up to " + arrived + " and went on at " + offset);
    }
  }

  /**
   * No job has a reason to take longer. On the poorest paths each file of a folder takes a minute
   * or two, and a second moves some ten bytes.
   */
  Duration longestJob() {
    long bytes = sources.stream().mapToLong(source -> source.content().size()).sum();
    return Duration.ofHours(1).plusMinutes(3L * sources.size()).plusSeconds(bytes / 5);
  }

  boolean isComplete() {
    return sources.stream().allMatch(source -> source.delivered);
  }
}
