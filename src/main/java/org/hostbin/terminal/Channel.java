package org.hostbin.terminal;

import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.data.Encoding;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Progress;
import org.jspecify.annotations.Nullable;

/** One numbered channel of the terminal: its scrollback, and its connection if it has one. */
final class Channel {
  final int number;
  final Scrollback text;
  @Nullable Connection connection;
  @Nullable FileOffer offer;

  /** How the operator has chosen to answer every offer until the connection ends. */
  @Nullable Consumer<FileOffer> standingAnswer;

  @Nullable Progress progress;
  @Nullable ChannelLog log;
  int linesHeld;
  int filesQueued;
  int pendingTncRequests;
  boolean unread;
  boolean hasBrokenFile;

  private Encoding encoding = Encoding.UTF8;
  private StreamDecoder decoder = new StreamDecoder(encoding);

  Channel(int number, BiConsumer<Channel, Line> onLine) {
    this.number = number;
    text = new Scrollback(line -> onLine.accept(this, line));
  }

  Encoding encoding() {
    return encoding;
  }

  void setEncoding(Encoding chosen) {
    encoding = chosen;
    decoder = new StreamDecoder(chosen);
  }

  void received(Bytes frame) {
    text.addFromPeer(decoder.decode(frame));
  }

  void notice(String message) {
    text.add(Line.Kind.NOTICE, message);
  }

  Optional<Callsign> peer() {
    return Optional.ofNullable(connection).flatMap(Connection::route).map(Route::destination);
  }

  /** Empty while the channel has no connection. */
  String peerName() {
    return connection == null ? "" : peer().map(Callsign::toString).orElse("?");
  }

  boolean hasTransfer() {
    return progress != null || offer != null || filesQueued > 0;
  }

  /** Whether no call, transfer or TNC request is outstanding on this channel. */
  boolean isIdle() {
    boolean isResuming = hasBrokenFile && connection != null && !connection.isIdle();
    return progress == null
        && !isResuming
        && filesQueued + pendingTncRequests == 0
        && (connection == null || connection.status().state() != Connection.State.CALLING);
  }
}
