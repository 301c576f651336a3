package org.hostbin.faults;

import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.xmodem.XmodemProtocol;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.transfer.TransferProtocol;

/**
 * The stations, channel and faults that one seed selects. The order of the random draws and of the
 * enum constants must not change, or the regression seeds would test something else.
 *
 * @param senders stations that send at the same time, each with files of the same names
 * @param onLibrary whether programs on the library stand in for {@code send} and {@code receive}
 * @param faults the kinds that are injected, again and again, until {@code faultsEnd}
 */
record Plan(
    long seed,
    Protocol protocol,
    ProgramPair programs,
    boolean onLibrary,
    int bitrate,
    double loss,
    int senders,
    Set<Fault> faults,
    Duration faultsEnd) {

  /** Seeds up to here get no library callers and no unplugging, since tests replay some of them. */
  private static final long LAST_BASIC_SEED = 40_000;

  /** Of the seeds above this, one in four has KISS modems everywhere, with their own troubles. */
  private static final long LAST_SEED_WITHOUT_KISS_TROUBLES = 400_000;

  /** Of the seeds above this, one in three has a node and a BBS that must be talked to. */
  private static final long LAST_SEED_WITHOUT_TALK = 1_000_000;

  /**
   * Seeds above this have texts, photos and files that have grown, and mostly computers that are
   * fast enough for the context model.
   */
  private static final long LAST_SEED_WITHOUT_MODEL = 2_000_000;

  /** Seeds above this send a folder, and in half of the fetches it is collected from an outbox. */
  private static final long LAST_SEED_WITHOUT_FOLDER = 3_000_000;

  /**
   * Above this, half of the stations that have no KISS troubles use an AGWPE server, and only about
   * one seed in three has a folder.
   */
  private static final long LAST_SEED_WITHOUT_AGW = 4_000_000;

  /**
   * Above this, one seed in eight uses XMODEM, three in four have small files, and fewer senders
   * are fast enough for the context model.
   */
  private static final long LAST_SEED_WITHOUT_XMODEM = 5_000_000;

  /** The protocols, from the strongest check of a file to the weakest. */
  enum Protocol {
    EXTENDED(BinProtocol.DEFAULT),
    PLAIN_BIN(BinProtocol.PLAIN),
    YAPP(new YappProtocol()),
    XMODEM(XmodemProtocol.PLAIN),
    XMODEM_1K(XmodemProtocol.ONE_K);

    final TransferProtocol engine;

    Protocol(TransferProtocol engine) {
      this.engine = engine;
    }
  }

  /** The programs at the two ends. */
  enum ProgramPair {
    SEND_TO_RECEIVE,
    SEND_TO_SERVE,
    SEND_TO_LIBRARY,
    FETCH_FROM_SERVE
  }

  /** What can go wrong, besides the loss of frames. */
  enum Fault {
    CUT,
    RESET,
    NODE,
    SERIAL_BYTE_LOST,
    SERIAL_BYTE_ADDED,
    SERIAL_BYTE_CHANGED,
    TNC_RESTART,
    KILL,
    POWER_CUT,
    FULL_DISK,
    SOURCE_CHANGE,
    UNPLUG
  }

  static Plan of(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Set<Fault> faults = EnumSet.noneOf(Fault.class);
    for (int count = random.nextInt(1, 5); count > 0; count--) {
      faults.add(Fault.values()[random.nextInt(Fault.UNPLUG.ordinal())]);
    }
    SplittableRandom extras = new SplittableRandom(-seed);
    boolean onLibrary = seed > LAST_BASIC_SEED && extras.nextInt(3) == 0;
    if (seed > LAST_BASIC_SEED && extras.nextInt(4) == 0) {
      faults.add(Fault.UNPLUG);
    }
    ProgramPair programs = pick(random, ProgramPair.values());
    boolean usesXmodem = seed > LAST_SEED_WITHOUT_XMODEM && extras.nextInt(8) == 0;
    if (usesXmodem && programs == ProgramPair.SEND_TO_LIBRARY) {
      programs = ProgramPair.SEND_TO_RECEIVE;
    }
    boolean allowsTwoSenders =
        programs != ProgramPair.SEND_TO_RECEIVE
            && programs != ProgramPair.FETCH_FROM_SERVE
            && !faults.contains(Fault.NODE);
    int bitrate = random.nextInt(4) == 0 ? 1200 : 9600;
    Protocol protocol =
        random.nextInt(5) < 3 ? Protocol.EXTENDED : pick(random, Protocol.PLAIN_BIN, Protocol.YAPP);
    return new Plan(
        seed,
        usesXmodem ? pick(extras, Protocol.XMODEM, Protocol.XMODEM_1K) : protocol,
        programs,
        onLibrary && !usesXmodem,
        bitrate,
        pick(random, 0.0, 0.0, 0.05, 0.15),
        allowsTwoSenders && random.nextInt(4) == 0 ? 2 : 1,
        faults,
        Duration.ofSeconds(random.nextInt(20, bitrate == 1200 ? 300 : 120))
            .dividedBy(shrinkFactor(seed)));
  }

  /**
   * By this the files are smaller, and the time of the faults and the gaps between them shorter.
   * Such a run is quicker, has as many faults, and more of them hit a header or a verdict.
   */
  int shrinkFactor() {
    return shrinkFactor(seed);
  }

  private static int shrinkFactor(long seed) {
    return seed > LAST_SEED_WITHOUT_XMODEM && seed % 23 >= 6 ? 3 : 1;
  }

  boolean usesXmodem() {
    return protocol.engine.carriesOneFile();
  }

  boolean hasKissTroubles() {
    return seed > LAST_SEED_WITHOUT_KISS_TROUBLES && seed % 4 == 0;
  }

  boolean usesModel() {
    return seed > LAST_SEED_WITHOUT_MODEL;
  }

  /** The earlier seeds have slow senders, which keeps them quick to run and their data as LZMA. */
  boolean hasSlowComputer(boolean atSender) {
    if (seed > LAST_SEED_WITHOUT_FOLDER && atSender) {
      return seed % (seed > LAST_SEED_WITHOUT_XMODEM ? 29 : 5) != 0;
    }
    return usesModel() ? seed % 11 == (atSender ? 0 : 1) : atSender;
  }

  boolean hasFolder() {
    return seed > LAST_SEED_WITHOUT_FOLDER && !usesXmodem() && !(allowsAgw() && seed % 13 < 9);
  }

  boolean allowsAgw() {
    return seed > LAST_SEED_WITHOUT_AGW;
  }

  boolean collects() {
    return hasFolder()
        && programs == ProgramPair.FETCH_FROM_SERVE
        && protocol == Protocol.EXTENDED
        // The node calls on under its own callsign, for which nothing is waiting.
        && !faults.contains(Fault.NODE)
        && seed % 7 < 4;
  }

  boolean talks() {
    return seed > LAST_SEED_WITHOUT_TALK && seed % 3 == 0;
  }

  /**
   * Whether a BBS stands in for the library program, or for half of the servers that are fetched
   * from.
   */
  boolean hasBbs() {
    return talks()
        && !hasFolder()
        && !usesXmodem()
        && (programs == ProgramPair.SEND_TO_LIBRARY
            || (programs == ProgramPair.FETCH_FROM_SERVE && seed % 2 == 1));
  }

  /**
   * Whether the caller uses {@code get} or {@code put}. With {@code serve} those speak only #BIN#.
   */
  boolean usesDialect() {
    if (hasFolder()) {
      return programs == ProgramPair.FETCH_FROM_SERVE && protocol == Protocol.EXTENDED;
    }
    return hasBbs()
        || (talks()
            && protocol.engine instanceof BinProtocol
            && programs != ProgramPair.SEND_TO_RECEIVE);
  }

  /** What the run has besides its protocol and faults, for the figures of a range of seeds. */
  Set<String> features() {
    return Maps.filterValues(
            Map.of(
                "a folder", hasFolder(),
                "an outbox", collects(),
                "a BBS", hasBbs(),
                "a node", faults.contains(Fault.NODE),
                "KISS troubles", hasKissTroubles(),
                "the context model",
                    protocol == Protocol.EXTENDED
                        && !hasSlowComputer(true)
                        && !hasSlowComputer(false)),
            Boolean::booleanValue)
        .keySet();
  }

  @SafeVarargs
  static <T> T pick(SplittableRandom random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
