package org.hostbin.terminal;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Splitter;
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
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Tnc;

/** Carries out the lines that the operator enters. The caller holds the lock on {@link Screens}. */
final class CommandInterpreter {
  private static final Pattern COMMAND = Pattern.compile("(?s)(/[^/\\s]+)\\s*(.*)");

  /**
   * The argument of {@code /unproto} in the form "TO via A B: text". The destination must be in
   * capitals or have a digit, so that "note: this" is plain text.
   */
  private static final Pattern ADDRESSED =
      Pattern.compile("(?s)((?:[A-Z]+|\\S*\\d\\S*)(?: +(?i:v|via) [\\w ,-]+)?):\\s*(.+)");

  private static final int MAX_UNPROTO_BYTES = 255;
  private static final int FUNCTION_KEY_CHANNELS = 9;

  private final Screens screens;
  private final Tnc tnc;
  private final TerminalSettings settings;
  private final FileCommands files;
  private final Executor withLock;
  private final Runnable quit;
  private boolean warnedOfQuitting;

  /** {@code withLock} runs a callback from another thread under the lock on {@code screens}. */
  CommandInterpreter(
      Screens screens, Tnc tnc, TerminalSettings settings, Executor withLock, Runnable quit) {
    this.screens = screens;
    this.tnc = tnc;
    this.settings = settings;
    this.withLock = withLock;
    this.quit = quit;
    files = new FileCommands(screens, settings, withLock);
  }

  void enter(String line) {
    boolean warned = warnedOfQuitting;
    warnedOfQuitting = false;
    Matcher commandLine = COMMAND.matcher(line);
    try {
      if (!commandLine.matches()) {
        sendText(line);
      } else if (commandLine.group(1).matches("/\\d+")) {
        switchTo(commandLine.group(1).substring(1));
      } else {
        execute(parseCommand(commandLine.group(1)), commandLine.group(2).strip(), warned);
      }
    } catch (IllegalArgumentException | IllegalStateException rejected) {
      String message = String.valueOf(rejected.getMessage()).replaceFirst("\\.?$", ".");
      screens.tellOperator(
          Line.Kind.ERROR, Character.toUpperCase(message.charAt(0)) + message.substring(1));
    }
  }

  private static TerminalCommand parseCommand(String typed) {
    List<TerminalCommand> commands = TerminalCommand.matching(typed);
    checkArgument(
        !commands.isEmpty(),
        "there is no command %s; see /help. To send that to the peer, put a space before it",
        typed);
    checkArgument(
        commands.size() == 1,
        "%s could be %s",
        typed,
        String.join(" or ", Lists.transform(commands, TerminalCommand::word)));
    return commands.get(0);
  }

  private void execute(TerminalCommand command, String argument, boolean warned) {
    boolean needsArgument = command.takesArguments() && !command.usage().matches("\\S+ \\[.*]");
    checkArgument(
        argument.isEmpty() ? !needsArgument : command.takesArguments(),
        "use it as %s",
        command.usage());
    switch (command) {
      case CONNECT -> connect(argument);
      case DISCONNECT -> screens.requireConnection().disconnect();
      case SEND -> files.send(argument);
      case RECEIVE -> files.receive(argument);
      case LS -> files.list(argument);
      case GET -> files.get(argument);
      case PUT -> files.put(argument);
      case ACCEPT -> files.answerOffer(argument, FileOffer::accept);
      case REJECT ->
          files.answerOffer(argument, offer -> offer.reject("the operator does not want it"));
      case ABORT -> files.abort();
      case UNPROTO -> unproto(argument);
      case TNC ->
          showWhenAnswered(
              tnc.command(argument), answer -> "TNC: " + (answer.isEmpty() ? "done" : answer));
      case LOG -> files.log(argument);
      case CHARSET -> charset(argument);
      case CHANNEL -> switchTo(argument);
      case MONITOR -> screens.view = Screens.View.MONITOR;
      case HEARD -> screens.view = Screens.View.HEARD;
      case HELP -> help();
      case QUIT -> quit(warned);
    }
  }

  /** Sends a line to the peer. A space before a leading slash only escapes it, and is dropped. */
  private void sendText(String line) {
    checkState(
        screens.view == Screens.View.CHANNEL, "that was not sent, since no channel was in front");
    String text = line.startsWith(" /") ? line.substring(1) : line;
    if (text.isBlank() && screens.current().connection == null) {
      return;
    }
    boolean queued =
        screens.requireConnection().sendLine(screens.current().encoding().encode(text));
    checkState(queued, "that was not sent: the link is closing, or too much is waiting");
    screens.tellOperator(Line.Kind.OWN, text);
  }

  private void connect(String argument) {
    List<String> parts = Splitter.onPattern("(?i)\\s+through\\s+").limit(2).splitToList(argument);
    Route route = Route.parse(parts.get(0));
    String nodes = parts.size() > 1 ? parts.get(1) : "";
    checkArgument(
        !route.destination().equals(tnc.mycall()), "%s is your own callsign", tnc.mycall());
    for (Channel channel : screens.channels) {
      checkState(
          !channel.peer().equals(Optional.of(route.destination())),
          "%s is on channel %s already",
          route.destination(),
          channel.number);
    }
    Connection call = tnc.call(Call.to(route).through(nodes).withRetries(settings.retries()));
    Channel channel = screens.freeChannel();
    channel.connection = call;
    channel.setEncoding(settings.encodings().apply(channel.peer()));
    screens.show(channel);
    screens.tellOperator(
        Line.Kind.NOTICE, "Calling " + route + (nodes.isEmpty() ? "" : " through " + nodes) + ".");
  }

  private void unproto(String argument) {
    Matcher addressed = ADDRESSED.matcher(argument);
    Optional<Route> route =
        addressed.matches() ? Route.tryParse(addressed.group(1)) : Optional.empty();
    String text = route.isPresent() ? addressed.group(2) : argument;
    Bytes bytes = settings.encodings().apply(Optional.empty()).encode(text + "\r");
    checkArgument(
        bytes.size() <= MAX_UNPROTO_BYTES + 1, "one frame holds %s bytes", MAX_UNPROTO_BYTES);
    Route to = route.orElse(Route.parse("CQ"));
    showWhenAnswered(tnc.unproto(to, bytes), done -> "To " + to + ": " + text);
  }

  private <T> void showWhenAnswered(CompletableFuture<T> answer, Function<T, String> describe) {
    Channel channel = screens.current();
    screens.show(channel);
    channel.pendingTncRequests++;
    CompletableFuture<?> unused =
        answer.whenCompleteAsync(
            (value, failure) -> {
              channel.pendingTncRequests--;
              if (failure == null) {
                channel.notice(describe.apply(value));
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
      channel.setEncoding(Encoding.parse(name));
    }
    screens.tellOperator(
        Line.Kind.NOTICE, "The character set is " + channel.encoding().label() + ".");
  }

  private void switchTo(String text) {
    Integer number = Ints.tryParse(text);
    int highest = Math.max(FUNCTION_KEY_CHANNELS, screens.channels.size());
    if (number == null || number < 1 || number > highest) {
      throw new IllegalArgumentException("channels go from 1 to " + highest);
    }
    screens.show(screens.channel(number));
  }

  private void help() {
    Stream.of(TerminalCommand.values())
        .forEach(command -> screens.tellOperator(Line.Kind.PLAIN, command.helpLine()));
    screens.tellOperator(Line.Kind.PLAIN, "Any other line goes to the peer, // commands too.");
    screens.tellOperator(
        Line.Kind.PLAIN,
        "Tab completes, Up recalls, PgUp and PgDn scroll, Alt-N shows what is unread.");
  }

  private void quit(boolean warned) {
    Optional<Channel> busy = screens.channels.stream().filter(Channel::hasTransfer).findFirst();
    if (busy.isPresent() && !warned) {
      warnedOfQuitting = true;
      throw new IllegalStateException(
          "channel " + busy.get().number + " has a file under way. /quit again to stop it");
    }
    quit.run();
  }
}
