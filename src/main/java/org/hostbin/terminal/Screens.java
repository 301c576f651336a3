package org.hostbin.terminal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.hostbin.radio.Connection;

/**
 * All that the terminal shows: the channels, the monitor and the heard list, and which of them is
 * selected. The TNC's listener and the display share it, so all access synchronizes on this object.
 */
final class Screens {
  /** The channel bar always shows this many. More are added when they are needed. */
  private static final int INITIAL_CHANNELS = 4;

  /** What the text area shows. */
  enum View {
    CHANNEL,
    MONITOR,
    HEARD
  }

  final List<Channel> channels = new ArrayList<>();
  final Scrollback monitor = new Scrollback(line -> {});
  final HeardList heard = new HeardList();
  View view = View.CHANNEL;
  String mycall = "";

  /** Why the TNC cannot be used; empty while it can. */
  String tncFailure = "";

  /** Whether any error has been shown. */
  boolean hadError;

  /** Is given every finished line of every channel. */
  BiConsumer<Channel, Line> onLine = (channel, line) -> {};

  private Channel current;

  Screens() {
    current = channel(1);
    channel(INITIAL_CHANNELS);
  }

  Channel current() {
    return current;
  }

  Channel channel(int number) {
    while (channels.size() < number) {
      channels.add(new Channel(channels.size() + 1, this::lineAdded));
    }
    return channels.get(number - 1);
  }

  private void lineAdded(Channel channel, Line line) {
    hadError |= line.kind() == Line.Kind.ERROR;
    updateUnread(channel);
    onLine.accept(channel, line);
    ChannelLog log = channel.log;
    try {
      if (log != null) {
        log.add(line);
      }
    } catch (IOException failure) {
      channel.log = null;
      channel.text.add(Line.Kind.ERROR, "The log has stopped: " + failure.getMessage());
    }
  }

  void updateUnread(Channel channel) {
    channel.unread = view != View.CHANNEL || !channel.equals(current);
  }

  void show(Channel channel) {
    view = View.CHANNEL;
    current = channel;
    channel.unread = false;
  }

  Optional<Channel> channelOf(Connection connection) {
    return channels.stream().filter(channel -> connection.equals(channel.connection)).findFirst();
  }

  /** The current channel's connection. Throws with a message for the operator if it has none. */
  Connection requireConnection() {
    Connection connection = current.connection;
    if (connection == null) {
      throw new IllegalStateException(
          "channel " + current.number + " is not connected. Use /connect CALL");
    }
    return connection;
  }

  /** A channel without a connection: the current one, else the lowest, else a new one. */
  Channel freeChannel() {
    return Stream.concat(Stream.of(current), channels.stream())
        .filter(channel -> channel.connection == null)
        .findFirst()
        .orElseGet(() -> channel(channels.size() + 1));
  }

  /** Scrolls the monitor or the current channel back; a negative count scrolls forward. */
  void scrollBack(int lines) {
    (view == View.MONITOR ? monitor : current.text).scrollBack(lines);
  }

  /** Adds a line to the current channel, and shows that channel scrolled to its end. */
  void tellOperator(Line.Kind kind, String text) {
    show(current);
    current.text.scrollBack(-Scrollback.MAX_LINES);
    current.text.add(kind, text);
  }
}
