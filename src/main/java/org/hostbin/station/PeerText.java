package org.hostbin.station;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.common.collect.Range;
import com.google.common.primitives.Longs;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.hostbin.bbs.BbsCommand;
import org.hostbin.bbs.CommandKind;
import org.hostbin.bbs.Dialect;
import org.hostbin.bbs.Dialects;
import org.hostbin.bbs.LineKind;
import org.hostbin.bbs.LinePatterns;
import org.hostbin.bbs.NodeHop;
import org.hostbin.bbs.NodeVerdictReader;
import org.hostbin.bbs.PeerIdentity;
import org.hostbin.bbs.PromptReader;
import org.hostbin.data.Bytes;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.link.support.PeerNames;
import org.hostbin.protocol.support.PeerWording;

/**
 * Follows the text on one link: which station is speaking, what a node says of a call, and what the
 * peer's words mean to a transfer.
 */
final class PeerText implements PeerWording {
  /** What the sender of commands hears of the text. */
  interface Events {
    void nodeConnected();

    void nodeFailed(String words);
  }

  /** A program that fills its frames cuts its text at one of these sizes, or at its own. */
  private static final Set<Integer> USUAL_FULL_FRAMES = Set.of(128, 236, 250, 255, 256);

  private static final int SHORTEST_FULL_FRAME = 60;

  final PromptReader reader;

  private final TrackedLink link;
  private final PathToPeer path;
  private final TransferQueue queue;
  private final Events events;
  private PeerStation station;
  private Optional<NodeVerdictReader> nodeCall = Optional.empty();
  private final Deque<PeerStation> nodesPassed = new ArrayDeque<>();
  private Optional<String> loginRefusal = Optional.empty();
  private boolean hasSpoken;
  private boolean carriesOnlyText;
  private int longestFrame;
  private boolean frameWasFull;
  private boolean gaveNoVerdict;
  private boolean downloadAsked;
  private boolean downloadEnded;

  PeerText(TrackedLink link, PathToPeer path, TransferQueue queue, Events events) {
    this.link = link;
    this.path = path;
    this.queue = queue;
    this.events = events;
    Optional<Route> first = link.firstHop();
    station = PeerStation.of(PeerNames.nameOf(first), first.map(Route::destination), path, link);
    reader = new PromptReader(station.identity(), this::readLine);
    link.setPeerIsBbs(station.identity().isBbs());
  }

  PeerStation station() {
    return station;
  }

  private PeerIdentity peer() {
    return station.identity();
  }

  Bytes withoutPassword(Bytes text) {
    return peer().hasPrompted() ? text : station.login().hidePassword(text);
  }

  void add(Bytes text) {
    frameWasFull =
        link.isPacketRadio()
            && text.size() >= Math.max(longestFrame, SHORTEST_FULL_FRAME)
            && (text.size() == longestFrame || USUAL_FULL_FRAMES.contains(text.size()));
    longestFrame = Math.max(longestFrame, text.size());
    reader.add(text);
    hasSpoken |= reader.endsInMidLine();
    link.setPeerIsBbs(peer().isBbs());
  }

  private void readLine(String line) {
    hasSpoken = true;
    carriesOnlyText |=
        link.isTelnet()
            && !hasPassedNode()
            && !peer().hasPrompted()
            && peer().dialects().any(LineKind.TEXT_ONLY).matches(line);
    if (station.login().areExpected() && reader.refusesLogin(line)) {
      loginRefusal = Optional.of(line);
    }
    Optional<NodeVerdictReader.Verdict> verdict = nodeCall.flatMap(call -> call.read(line));
    if (verdict.isEmpty()) {
      return;
    }
    String target = nodeCall.orElseThrow().target;
    nodeCall = Optional.empty();
    if (verdict.get() == NodeVerdictReader.Verdict.FAILED) {
      events.nodeFailed(line);
      return;
    }
    if (nodesPassed.size() < NodeHop.MAX_NODES) {
      nodesPassed.push(station);
    }
    begin(PeerStation.of(Ascii.toUpperCase(target), Callsign.tryParse(target), path, link));
    if (verdict.get() == NodeVerdictReader.Verdict.GREETED) {
      reader.add(Bytes.ofUtf8(line + "\r"));
    }
    events.nodeConnected();
  }

  private void begin(PeerStation next) {
    station = next;
    hasSpoken = false;
    gaveNoVerdict = false;
    reader.beginStation(next.identity());
    link.setPeerIsBbs(next.identity().isBbs());
  }

  /** After a connect command, each line is searched for the node's verdict until there is one. */
  void commandSent(BbsCommand command) {
    downloadAsked = command.isDownload();
    downloadEnded = false;
    if (command.connectsOnward()) {
      nodeCall = Optional.of(new NodeVerdictReader(command.argument(), peer()));
    }
  }

  void downloadEnded() {
    downloadEnded = true;
  }

  /** Whether the peer has just sent a file, and now takes a command without prompting for it. */
  boolean isReadyUnprompted() {
    return downloadEnded && peer().dialect().files().has(Dialect.Quirk.NO_PROMPT_AFTER_DOWNLOAD);
  }

  void stopAwaitingVerdict() {
    nodeCall = Optional.empty();
  }

  Optional<NodeVerdictReader> nodeCall() {
    return nodeCall;
  }

  boolean hasPassedNode() {
    return !nodesPassed.isEmpty();
  }

  void returnToNode() {
    begin(nodesPassed.pop());
  }

  /** Why the present station cannot be given this command of ours, if that is so. */
  Optional<String> obstacleTo(BbsCommand command) {
    return carriesOnlyText && command.startsTransfer()
        ? Optional.of(
            "this telnet port carries only text. Use a binary one, such as LinBPQ's FBBPORT, with the profile 'direct'")
        : station.files().obstacle(command, station.name());
  }

  /** Whether the present station has said anything yet. */
  boolean hasSpoken() {
    return hasSpoken;
  }

  /** If so, more text is likely on its way, whatever its last line looks like. */
  boolean lastFrameWasFull() {
    return frameWasFull;
  }

  /** Why the login has failed, if the link has ended in the middle of it. */
  Optional<String> failedLogin() {
    if (peer().hasPrompted()) {
      return Optional.empty();
    }
    return loginRefusal
        .map(this::describeRefusedLogin)
        .or(
            () ->
                Optional.of(station.name() + " hung up after our password")
                    .filter(any -> station.login().gavePassword()));
  }

  String describeRefusedLogin(String words) {
    return station.name() + " refused the login with '" + words + "'";
  }

  @Override
  public Optional<Report> reportIn(String text) {
    String line = reader.beforePager(PromptReader.plain(text)).orElse(PromptReader.plain(text));
    Dialects dialects = peer().dialects();
    // A BBS that calls our bytes an invalid command has stopped taking them as a file.
    if (dialects.any(LineKind.BAD_VERDICT).matches(line)
        || (peer().is(Dialect.Kind.BBS) && peer().dialect().lines(LineKind.ERROR).matches(line))) {
      return Optional.of(new Report(Judgement.BAD, OptionalLong.empty()));
    }
    return dialects
        .any(LineKind.GOOD_VERDICT)
        .match(line)
        .map(good -> new Report(Judgement.GOOD, crcIn(good)))
        .or(
            () ->
                dialects
                    .any(LineKind.DOUBTFUL_VERDICT)
                    .match(line)
                    .map(any -> new Report(Judgement.DOUBTFUL, OptionalLong.empty())));
  }

  /** A number that cannot be read is given as -1, which is no file's CRC. */
  private static OptionalLong crcIn(LinePatterns.Match verdict) {
    return verdict
        .group("crc")
        .map(digits -> requireNonNullElse(Longs.tryParse(digits), -1L))
        .or(
            () ->
                verdict
                    .group("crchex")
                    .map(hex -> requireNonNullElse(Longs.tryParse(hex, 16), -1L)))
        .map(OptionalLong::of)
        .orElse(OptionalLong.empty());
  }

  @Override
  public boolean showsPeerMovedOn(String text) {
    String line = PromptReader.plain(text);
    return peer().isPrompt(line)
        || reader.beforePager(line).isPresent()
        || peer().dialects().any(LineKind.REMOTE_COMMAND).matches(line);
  }

  @Override
  public boolean comesBeforeVerdict(String line) {
    return peer().dialects().any(LineKind.BEFORE_VERDICT).matches(PromptReader.plain(line));
  }

  @Override
  public boolean isNodeReturn(String line) {
    return hasPassedNode()
        && peer().dialects().any(LineKind.NODE_RETURNED).matches(PromptReader.plain(line));
  }

  @Override
  public Optional<Range<Integer>> findNodeReturn(String text) {
    return peer().dialects().any(LineKind.NODE_RETURNED).find(text);
  }

  @Override
  public Optional<String> announcedName(String line) {
    return peer()
        .dialects()
        .any(LineKind.TRANSFER_SIGN)
        .match(PromptReader.plain(line))
        .flatMap(sign -> sign.group("name"));
  }

  @Override
  public boolean needsLineAfterDownload() {
    return peer().dialect().command(CommandKind.AFTER_DOWNLOAD, Map.of()).isPresent();
  }

  @Override
  public boolean sendsAtOnce() {
    return downloadAsked && peer().dialect().files().has(Dialect.Quirk.SENDS_AT_ONCE);
  }

  @Override
  public boolean promptsAfterUpload() {
    return peer().isRecognised()
        && peer().hasPrompted()
        && peer().dialect().command(CommandKind.AFTER_UPLOAD, Map.of()).isEmpty();
  }

  /** The last file always gets its wait, since no later file would bring a complaint to light. */
  @Override
  public boolean mayConfirm() {
    return !gaveNoVerdict || !queue.hasWork();
  }

  @Override
  public void noteNoVerdict() {
    gaveNoVerdict = true;
  }
}
