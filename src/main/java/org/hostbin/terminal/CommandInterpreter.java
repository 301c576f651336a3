package org.hostbin.terminal;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hostbin.data.Bytes;
import org.hostbin.data.Encoding;
import org.hostbin.link.Route;
import org.hostbin.radio.Call;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Tnc;

/** Carries out the lines that the operator enters. Its caller holds the screens' lock. */
final class CommandInterpreter {
  private static final Pattern COMMAND = Pattern.compile("(?s)(/[^/\\s]+)\\s*(.*)");

  /** An address is in capitals or has a digit, so that "note: this" is text. */
  private static final Pattern ADDRESSED =
      Pattern.compile("(?s)((?:[A-Z]+|\\S*\\d\\S*)(?: +(?i:v|via) [\\w ,-]+)?):\\s*(.+)");

  private static final int MAX_UNPROTO_BYTES = 255;
  private static final int KEYED_CHANNELS = 9;

  private final Screens screens;
  private final Tnc tnc;
  private final TerminalSettings preferences;
  private final FileCommands files;
  private final Executor withLock;
  private final Runnable quit;
  private boolean warnedOfQuitting;

  /** {@code withLock} runs an answer that comes later, from another thread. */
  CommandInterpreter(
      Screens screens, Tnc tnc, TerminalSettings preferences, Executor withLock, Runnable quit) {
    this.screens = screens;
    this.tnc = tnc;
    this.preferences = preferences;
    this.withLock = withLock;
    this.quit = quit;
    files = new FileCommands(screens, preferences, withLock);
  }

  void enter(String line) {
    boolean warned = warnedOfQuitting;
    warnedOfQuitting = false;
    Matcher command = COMMAND.matcher(line);
    try {
      if (!command.matches()) {
        say(line);
      } else if (command.group(1).matches("/\\d+")) {
        switchTo(command.group(1).substring(1));
      } else {
        obey(verb(command.group(1)), command.group(2).strip(), warned);
      }
    } catch (IllegalArgumentException | IllegalStateException mistake) {
      String words = String.valueOf(mistake.getMessage()).replaceFirst("\\.?$", ".");
      screens.answer(Line.Kind.ERROR, Character.toUpperCase(words.charAt(0)) + words.substring(1));
    }
  }

  private static TerminalCommand verb(String typed) {
    List<TerminalCommand> verbs = TerminalCommand.matching(typed);
    checkArgument(
        !verbs.isEmpty(),
        "there is no command %s; see /help. To send that to the peer, put a space before it",
        typed);
    checkArgument(
        verbs.size() == 1,
        "%s could be %s",
        typed,
        String.join(" or ", Lists.transform(verbs, TerminalCommand::word)));
    return verbs.get(0);
  }

  private void obey(TerminalCommand verb, String argument, boolean warned) {
    boolean needsArgument = verb.takesArguments() && !verb.usage().matches("\\S+ \\[.*]");
    checkArgument(
        argument.isEmpty() ? !needsArgument : verb.takesArguments(), "use it as %s", verb.usage());
    switch (verb) {
      case CONNECT -> connect(Route.parse(argument));
      case DISCONNECT -> screens.connection().disconnect();
      case SEND -> files.send(argument);
      case RECEIVE -> files.receive(argument);
      case ACCEPT -> files.takeOffer().accept();
      case REJECT -> files.takeOffer().reject("the operator does not want it");
      case ABORT -> files.abort();
      case UNPROTO -> unproto(argument);
      case TNC ->
          report(tnc.command(argument), answer -> "TNC: " + (answer.isEmpty() ? "done" : answer));
      case LOG -> files.log(argument);
      case CHARSET -> charset(argument);
      case CHANNEL -> switchTo(argument);
      case MONITOR -> screens.view = Screens.View.MONITOR;
      case HEARD -> screens.view = Screens.View.HEARD;
      case HELP -> help();
      case QUIT -> quit(warned);
    }
  }

  /** The space that keeps a line from being a command is not part of it. */
  private void say(String line) {
    checkState(
        screens.view == Screens.View.CHANNEL, "that was not sent, since no channel was in front");
    String text = line.startsWith(" /") ? line.substring(1) : line;
    if (text.isBlank() && screens.current().connection == null) {
      return;
    }
    boolean taken = screens.connection().sendLine(screens.current().encoding().encode(text));
    checkState(taken, "that was not sent: the link is closing, or too much is waiting");
    screens.answer(Line.Kind.OWN, text);
  }

  private void connect(Route route) {
    checkArgument(
        !route.destination().equals(tnc.mycall()), "%s is your own callsign", tnc.mycall());
    for (Channel channel : screens.channels) {
      checkState(
          !channel.peer().equals(Optional.of(route.destination())),
          "%s is on channel %s already",
          route.destination(),
          channel.number);
    }
    Connection call = tnc.call(Call.to(route).withRetries(preferences.retries()));
    Channel channel = screens.free();
    channel.connection = call;
    channel.use(preferences.encodings().apply(channel.peer()));
    screens.show(channel);
    screens.answer(Line.Kind.NOTICE, "Calling " + route + ".");
  }

  private void unproto(String argument) {
    Matcher addressed = ADDRESSED.matcher(argument);
    Optional<Route> route =
        addressed.matches() ? Route.tryParse(addressed.group(1)) : Optional.empty();
    String text = route.isPresent() ? addressed.group(2) : argument;
    Bytes bytes = preferences.encodings().apply(Optional.empty()).encode(text + "\r");
    checkArgument(
        bytes.size() <= MAX_UNPROTO_BYTES + 1, "one frame holds %s bytes", MAX_UNPROTO_BYTES);
    Route to = route.orElse(Route.parse("CQ"));
    report(tnc.unproto(to, bytes), done -> "To " + to + ": " + text);
  }

  private <T> void report(CompletableFuture<T> answer, Function<T, String> words) {
    Channel channel = screens.current();
    screens.show(channel);
    channel.answersAwaited++;
    CompletableFuture<?> unused =
        answer.whenCompleteAsync(
            (value, failure) -> {
              channel.answersAwaited--;
              if (failure == null) {
                channel.notice(words.apply(value));
              } else {
                channel.text.add(
                    Line.Kind.ERROR, "TNC: " + Throwables.getRootCause(failure).getMessage());
              }
            },
            withLock);
  }

  private void charset(String name) {
    Channel channel = screens.current();
    if (!name.isEmpty()) {
      channel.use(Encoding.parse(name));
    }
    screens.answer(Line.Kind.NOTICE, "The character set is " + channel.encoding().label() + ".");
  }

  private void switchTo(String text) {
    Integer number = Ints.tryParse(text);
    int highest = Math.max(KEYED_CHANNELS, screens.channels.size());
    if (number == null || number < 1 || number > highest) {
      throw new IllegalArgumentException("channels go from 1 to " + highest);
    }
    screens.show(screens.channel(number));
  }

  private void help() {
    Stream.of(TerminalCommand.values())
        .forEach(verb -> screens.answer(Line.Kind.PLAIN, verb.helpLine()));
    screens.answer(Line.Kind.PLAIN, "Any other line goes to the peer, // commands too.");
    screens.answer(
        Line.Kind.PLAIN,
        "Tab completes, Up recalls, PgUp and PgDn scroll, Alt-N shows what is unread.");
  }

  private void quit(boolean warned) {
    Optional<Channel> busy = screens.channels.stream().filter(Channel::hasFile).findFirst();
    if (busy.isPresent() && !warned) {
      warnedOfQuitting = true;
      throw new IllegalStateException(
          "channel " + busy.get().number + " has a file under way. /quit again to stop it");
    }
    quit.run();
  }
}
