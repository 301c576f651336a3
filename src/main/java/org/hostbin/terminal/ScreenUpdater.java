package org.hostbin.terminal;

import com.google.common.base.CharMatcher;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.hostbin.data.Bytes;
import org.hostbin.link.LinkEvent;
import org.hostbin.link.MonitorFrame;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Progress;
import org.hostbin.radio.Redial;
import org.hostbin.radio.Tnc;
import org.hostbin.transfer.TransferResult;

/** Listens to the TNC, and writes its events to the channels, the monitor and the heard list. */
final class ScreenUpdater implements Listener {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);
  private static final int MAX_PAYLOAD_LINES = 4;

  private final Screens screens;
  private final TerminalSettings settings;
  private final Runnable changed;

  /** {@code changed} runs after each update, under the lock on {@code screens}. */
  ScreenUpdater(Screens screens, TerminalSettings settings, Runnable changed) {
    this.screens = screens;
    this.settings = settings;
    this.changed = changed;
  }

  private void update(Runnable change) {
    synchronized (screens) {
      change.run();
      changed.run();
    }
  }

  private void update(Connection connection, Consumer<Channel> change) {
    update(() -> screens.channelOf(connection).ifPresent(change));
  }

  private String time() {
    return TIME.format(LocalTime.now(settings.clock()));
  }

  @Override
  public void connected(Connection connection) {
    update(
        () -> {
          String route = connection.route().map(Route::toString).orElse("a station");
          screens
              .channelOf(connection)
              .ifPresentOrElse(
                  channel -> channel.notice("Connected to " + route + "."),
                  () -> assignChannel(connection, route));
          connection.route().ifPresent(known -> screens.heard.add(known.destination(), time()));
        });
  }

  private void assignChannel(Connection caller, String route) {
    Channel channel = screens.freeChannel();
    channel.connection = caller;
    channel.setEncoding(settings.encodings().apply(channel.peer()));
    if (channel.equals(screens.current())) {
      screens.show(channel);
      channel.text.scrollBack(-Scrollback.MAX_LINES);
    }
    channel.notice(route + " has connected at " + time() + ".");
  }

  @Override
  public void redialling(Connection connection, Redial redial) {
    update(
        connection,
        channel -> {
          channel.notice(
              "Link to " + channel.peerName() + " ended: " + redial.end().reason() + ".");
          channel.notice(
              "Calling again in %d s (retry %d of %d). /disconnect stops that."
                  .formatted(redial.pause().toSeconds(), redial.retry(), redial.retries()));
          channel.progress = null;
        });
  }

  @Override
  public void ended(Connection connection, LinkEvent.Ended end) {
    update(
        connection,
        channel -> {
          channel.notice("Link to " + channel.peerName() + " ended: " + end.reason() + ".");
          screens.hadError |= channel.hasBrokenFile;
          channel.hasBrokenFile = false;
          channel.connection = null;
          channel.standingAnswer = null;
          channel.progress = null;
          channel.linesHeld = 0;
        });
  }

  @Override
  public void text(Connection connection, Bytes text) {
    update(
        connection,
        channel -> {
          channel.received(text);
          screens.updateUnread(channel);
        });
  }

  @Override
  public void chat(Connection connection, Bytes line) {
    update(
        connection,
        channel ->
            channel.text.add(Line.Kind.PEER, StreamDecoder.decodeWhole(channel.encoding(), line)));
  }

  @Override
  public void linesHeld(Connection connection, int count) {
    update(
        connection,
        channel -> {
          if (channel.linesHeld == 0) {
            channel.notice("Your line is held until it can be sent without harming the file.");
          } else if (count == 0) {
            channel.notice("The held lines are on their way.");
          }
          channel.linesHeld = count;
        });
  }

  @Override
  public void offered(Connection connection, FileOffer offer) {
    update(
        connection,
        channel -> {
          if (offer.wasRequested()) {
            offer.accept();
          } else if (channel.standingAnswer != null) {
            channel.standingAnswer.accept(offer);
          } else if (settings.acceptsAutomatically().test(channel.peer(), offer.length())) {
            offer.acceptAutomatically();
          } else {
            channel.offer = offer;
            String all = offer.name().contains("/") ? "; add 'all' for the whole folder" : "";
            channel.notice(
                channel.peerName()
                    + " offers "
                    + TransferText.of(offer)
                    + ". /accept or /reject"
                    + all);
          }
        });
  }

  @Override
  public void withdrawn(Connection connection, FileOffer offer) {
    update(
        connection,
        channel -> {
          if (offer.equals(channel.offer)) {
            channel.offer = null;
            channel.notice("The offer of " + offer.name() + " has lapsed.");
          }
        });
  }

  @Override
  public void progress(Connection connection, Progress progress) {
    update(
        connection,
        channel -> {
          if (channel.progress == null) {
            channel.notice(TransferText.ofStart(progress));
          }
          channel.progress = progress;
        });
  }

  @Override
  public void finished(Connection connection, TransferResult result, boolean sending) {
    long airBytes = connection.airBytes();
    update(
        connection,
        channel -> {
          channel.progress = null;
          boolean complete = result.outcome().isComplete();
          boolean hadError = screens.hadError;
          channel.text.add(complete ? Line.Kind.NOTICE : Line.Kind.ERROR, result.inWords(sending));
          if (complete) {
            channel.text.add(Line.Kind.NOTICE, "It took " + airBytes + " bytes on the air.");
          }
          channel.hasBrokenFile = result.outcome() == TransferResult.Outcome.BROKEN;
          if (channel.hasBrokenFile) {
            // A redial may yet finish the file. It counts as an error only if the connection ends.
            screens.hadError = hadError;
          }
        });
  }

  @Override
  public void notice(Connection connection, String message) {
    update(connection, channel -> channel.notice(message));
  }

  @Override
  public void notice(String message) {
    update(() -> screens.current().notice(message));
  }

  @Override
  public void monitored(MonitorFrame frame) {
    update(
        () -> {
          frame
              .source()
              .filter(call -> !call.toString().equals(screens.mycall))
              .ifPresent(call -> screens.heard.add(call, time()));
          screens.monitor.add(Line.Kind.NOTICE, time() + " " + frame.header());
          payloadLines(frame).forEach(line -> screens.monitor.add(Line.Kind.PEER, line));
        });
  }

  /**
   * A monitored frame's text. Binary data is shown only by its size, or it would fill the screen
   * with spelled-out control characters.
   */
  private List<String> payloadLines(MonitorFrame frame) {
    Bytes payload = frame.payload();
    int controls =
        CharMatcher.inRange('\0', '\037')
            .and(CharMatcher.noneOf("\t\r\n"))
            .countIn(payload.latin1());
    if (controls > 2) {
      return List.of("(" + payload.size() + " bytes of data)");
    }
    String text = StreamDecoder.decodeWhole(settings.encodings().apply(frame.source()), payload);
    List<String> lines = text.lines().filter(line -> !line.isBlank()).toList();
    return lines.size() > MAX_PAYLOAD_LINES ? List.of(String.join(" | ", lines)) : lines;
  }

  @Override
  public void tncLost(String message) {
    update(
        () -> {
          screens.tncFailure = message;
          screens.tellOperator(Line.Kind.NOTICE, "No TNC, and trying again: " + message);
        });
  }

  @Override
  public void ready(Tnc tnc) {
    update(
        () -> {
          if (!screens.tncFailure.isEmpty()) {
            screens.tncFailure = "";
            screens.current().notice("The TNC is back.");
          }
        });
  }

  @Override
  public void failed(String message) {
    update(
        () -> {
          screens.tncFailure = message;
          screens.tellOperator(Line.Kind.ERROR, "No TNC: " + message + " /quit, and start again.");
        });
  }
}
