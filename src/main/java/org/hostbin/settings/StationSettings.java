package org.hostbin.settings;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hostbin.base.Secrets;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.bbs.Dialects;
import org.hostbin.files.Downloads;
import org.hostbin.link.Callsign;
import org.hostbin.protocol.bin.BinProtocol;
import org.hostbin.protocol.yapp.YappProtocol;
import org.hostbin.transfer.TransferProtocol;

/**
 * How a station behaves on all of its links, whichever TNC carries them.
 *
 * @param downloads empty if no file may be received
 * @param silenceLimit how long a peer may make no progress before its transfer is given up
 * @param peers looks up a peer's settings by its callsign, which may be unknown
 * @param protocols those whose file offers are recognised. The first one's receiver reads the text
 *     that arrives between transfers
 * @param secrets is told each password that is sent, so that a trace can leave it out
 */
public record StationSettings(
    Optional<Downloads> downloads,
    Duration silenceLimit,
    Function<Optional<Callsign>, PeerSettings> peers,
    List<TransferProtocol> protocols,
    Set<Option> options,
    Supplier<Dialects> dialects,
    Secrets secrets) {

  /** Behaviour that is off by default. */
  public enum Option {
    /** Incoming calls are accepted. Otherwise they are disconnected at once. */
    ANSWERS_CALLS,
    /** A lost TNC is opened again, for as long as that takes. */
    REOPENS_TNC,
    /**
     * A program acts on the text that arrives, with no person to judge it. A link whose text may be
     * file data, or may have gaps, is therefore disconnected.
     */
    UNATTENDED
  }

  public StationSettings {
    protocols = List.copyOf(protocols);
    options = Set.copyOf(options);
  }

  /** Takes no files, knows nothing about any peer, and notices #BIN# and YAPP offers. */
  public static StationSettings of(Option... options) {
    return new StationSettings(
        Optional.empty(),
        Config.DEFAULT_SILENCE_LIMIT,
        peer -> PeerSettings.UNKNOWN,
        List.of(BinProtocol.DEFAULT, new YappProtocol()),
        Set.of(options),
        DialectFiles.ONLY_BUNDLED,
        new Secrets());
  }

  public StationSettings withDownloads(Downloads folder) {
    return new StationSettings(
        Optional.of(folder), silenceLimit, peers, protocols, options, dialects, secrets);
  }

  public StationSettings withSilenceLimit(Duration limit) {
    return new StationSettings(downloads, limit, peers, protocols, options, dialects, secrets);
  }

  public StationSettings withPeers(Function<Optional<Callsign>, PeerSettings> lookUp) {
    return new StationSettings(
        downloads, silenceLimit, lookUp, protocols, options, dialects, secrets);
  }

  /** Also notices the offers of {@code more}, such as plugins. */
  public StationSettings withProtocols(List<TransferProtocol> more) {
    List<TransferProtocol> all = Stream.concat(protocols.stream(), more.stream()).toList();
    return new StationSettings(downloads, silenceLimit, peers, all, options, dialects, secrets);
  }

  /**
   * Lets {@code protocol} read the text between transfers, in place of #BIN#. A protocol whose
   * receiver speaks first, like XMODEM, cannot do that and changes nothing.
   */
  public StationSettings withPrimaryProtocol(TransferProtocol protocol) {
    return protocol.carriesOneFile()
        ? this
        : new StationSettings(
                downloads, silenceLimit, peers, List.of(protocol), options, dialects, secrets)
            .withProtocols(protocols);
  }

  public StationSettings withDialects(Supplier<Dialects> known) {
    return new StationSettings(downloads, silenceLimit, peers, protocols, options, known, secrets);
  }

  /** What a line of ours asks a peer to do. */
  public BbsCommand parseCommand(String line) {
    return BbsCommand.parse(line, protocols, dialects.get());
  }

  public boolean has(Option option) {
    return options.contains(option);
  }
}
