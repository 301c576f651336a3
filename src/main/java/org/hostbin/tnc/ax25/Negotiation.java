package org.hostbin.tnc.ax25;

import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.data.Bytes;

/**
 * The XID exchange of one link, and what it has agreed. The link does not wait for it: the command
 * goes along with the first data, and until it is answered the link uses what every station has.
 *
 * <p>Two hostbins add a parameter of their own, whose first byte says what it means:
 *
 * <pre>
 * 1, N        command: the sender takes frames of up to 8 * N bytes
 * 2, N        the response to that
 * 3, R, S, E  command in round R: the frames from number S to before E carry nothing, unless they
 *             have been taken in order already. Their data comes again in shorter frames, from E on
 * 4, R, V     the response to that: V(R) was V
 * 5 and 6     the command and response of a {@link VersionProbe}
 * </pre>
 *
 * Commands and responses differ because LinBPQ echoes the parameters that it does not know.
 */
final class Negotiation {
  private static final int HELLO = 1;
  private static final int HELLO_RESPONSE = 2;
  private static final int RECUT = 3;
  private static final int RECUT_RESPONSE = 4;

  private static final int MAX_COMMANDS = 5;
  private static final int DEFAULT_EXTENDED_WINDOW = 32;
  private static final int BASIC_WINDOW = 7;
  private static final int MIN_FRAME_BYTES = 16;

  private final boolean extended;
  private Xid.Reject reject = Xid.Reject.GO_BACK;
  private int window;
  private int frameBytes = Frame.MAX_INFO_BYTES;
  private boolean peerIsHostbin;
  private boolean agreed;
  private int commandsSent;
  private int recutRound;
  private Bytes lastRecutResponse = Bytes.of(RECUT_RESPONSE, 0, 0);

  Negotiation(boolean extended) {
    this.extended = extended;
    window = extended ? DEFAULT_EXTENDED_WINDOW : BASIC_WINDOW;
  }

  Xid.Reject reject() {
    return reject;
  }

  boolean isSelective() {
    return reject != Xid.Reject.GO_BACK;
  }

  int window() {
    return window;
  }

  /**
   * The most to put in a frame. Only a hostbin gets more than 256 bytes: another link layer may
   * take them, but it cannot speak for the program behind it.
   */
  int frameBytes() {
    return frameBytes;
  }

  boolean peerIsHostbin() {
    return peerIsHostbin;
  }

  boolean wantsCommand() {
    return extended && !agreed && commandsSent < MAX_COMMANDS;
  }

  boolean awaitsResponse() {
    return !agreed && commandsSent > 0;
  }

  /** The standard N1 is stated only to lower it, since Dire Wolf sends whatever size it names. */
  Xid command(int ownFrameBytes) {
    commandsSent++;
    return new Xid(
        Optional.of(new Xid.Functions(Xid.Reject.MULTIPLE, true)),
        ownFrameBytes < Frame.MAX_INFO_BYTES ? OptionalInt.of(ownFrameBytes) : OptionalInt.empty(),
        OptionalInt.of(Xid.MAX_WINDOW),
        Bytes.of(HELLO, ownFrameBytes / 8));
  }

  /** Agrees to what a command offers, as far as possible, and returns the response. */
  Xid respond(Xid command, int ownFrameBytes) {
    agree(command, HELLO);
    return new Xid(
        Optional.of(new Xid.Functions(reject, extended)),
        command.frameBytes().stream().map(theirs -> Math.min(theirs, ownFrameBytes)).findFirst(),
        OptionalInt.of(window),
        peerIsHostbin ? Bytes.of(HELLO_RESPONSE, ownFrameBytes / 8) : Bytes.EMPTY);
  }

  /** Takes a response. Returns true if it answers the only command that was sent. */
  boolean accept(Xid response) {
    boolean awaited = awaitsResponse();
    if (awaited) {
      agree(response, HELLO_RESPONSE);
    }
    return awaited && commandsSent == 1;
  }

  private void agree(Xid theirs, int hello) {
    agreed = true;
    // Modulo 8, a repeated frame cannot be told from one that is early, so none is ever held.
    reject =
        extended
            ? theirs.functions().map(Xid.Functions::reject).orElse(Xid.Reject.SINGLE)
            : Xid.Reject.GO_BACK;
    window = Math.min(theirs.window().orElse(window), extended ? Xid.MAX_WINDOW : BASIC_WINDOW);
    peerIsHostbin = reject == Xid.Reject.MULTIPLE && says(theirs, hello, 2);
    int most =
        peerIsHostbin
            ? 8 * theirs.hostbin().at(1)
            : Math.min(Frame.MAX_INFO_BYTES, theirs.frameBytes().orElse(Frame.MAX_INFO_BYTES));
    frameBytes = Math.max(MIN_FRAME_BYTES, most);
  }

  void startRecut() {
    recutRound = (recutRound + 1) % 256;
  }

  Xid recutCommand(int from, int end) {
    return Xid.ofHostbin(Bytes.of(RECUT, recutRound, from, end));
  }

  static boolean isRecutCommand(Xid command) {
    return says(command, RECUT, 4);
  }

  /** Carries out each round once, and gives a repeated or late command the last response again. */
  Xid respondToRecut(Xid command, IncomingFrames incoming) {
    if (awaitsResponse()) {
      // Only a hostbin that has heard our command sends this, so its response was lost.
      agreed = true;
      peerIsHostbin = true;
      reject = Xid.Reject.MULTIPLE;
    }
    Bytes request = command.hostbin();
    if (peerIsHostbin && request.at(1) == (lastRecutResponse.at(1) + 1) % 256) {
      lastRecutResponse = Bytes.of(RECUT_RESPONSE, request.at(1), incoming.vr());
      incoming.skip(request.at(2), request.at(3));
    }
    return Xid.ofHostbin(lastRecutResponse);
  }

  /** The peer's V(R), if this answers the present round and not an earlier one. */
  OptionalInt vrBeforeRecut(Xid response) {
    return says(response, RECUT_RESPONSE, 3) && response.hostbin().at(1) == recutRound
        ? OptionalInt.of(response.hostbin().at(2))
        : OptionalInt.empty();
  }

  private static boolean says(Xid xid, int meaning, int size) {
    return xid.hostbin().size() >= size && xid.hostbin().at(0) == meaning;
  }
}
