package org.hostbin.terminal;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.hostbin.Protocols;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listing;
import org.hostbin.transfer.TransferProtocol;

/**
 * The commands that concern files. Each throws with a message for the operator if it cannot act.
 */
final class FileCommands {
  private final Screens screens;
  private final TerminalSettings settings;
  private final Executor withLock;

  FileCommands(Screens screens, TerminalSettings settings, Executor withLock) {
    this.screens = screens;
    this.settings = settings;
    this.withLock = withLock;
  }

  /**
   * All names are checked before anything is sent. The last word may name a protocol, unless a file
   * of that name exists.
   */
  void send(String argument) {
    Connection connection = screens.requireConnection();
    List<String> words = words(argument);
    String last = words.get(words.size() - 1);
    Optional<TransferProtocol> named =
        protocol(last).filter(any -> words.size() > 1 && !Files.exists(path(last)));
    TransferProtocol protocol = named.orElse(Protocols.bin());
    List<Path> paths = existingFiles(words.subList(0, words.size() - (named.isPresent() ? 1 : 0)));
    checkArgument(
        paths.size() == 1 || !protocol.carriesOneFile(), "%s carries one file", protocol.label());
    screens.show(screens.current());
    if (screens.current().hasTransfer()) {
      screens.tellOperator(Line.Kind.NOTICE, "That follows when the link is free.");
    } else if (protocol.carriesOneFile()) {
      screens.tellOperator(
          Line.Kind.NOTICE, "Waiting for the receiver to start " + protocol.label() + ".");
    }
    paths.forEach(path -> track(connection.send(path, protocol)));
  }

  private List<Path> existingFiles(List<String> words) {
    List<Path> paths = words.stream().map(this::path).toList();
    for (Path path : paths) {
      checkArgument(
          Files.exists(path),
          "there is no file %s. A name with spaces needs \"quotes\"; the protocols are %s",
          path,
          String.join(", ", Completer.protocols()));
      checkArgument(Files.isRegularFile(path), "'%s' is not a plain file", path);
    }
    return paths;
  }

  /** The listing itself is on the screen already, as the peer's text. */
  void list(String folder) {
    Connection connection = screens.requireConnection();
    trackProblem(connection.list(folder.replace("\"", "")).thenApply(Listing::problem));
  }

  /** A file that was offered has had its result shown; one of unknown length never was. */
  void get(String argument) {
    Connection connection = screens.requireConnection();
    for (String name : words(argument)) {
      trackProblem(
          connection.get(name).thenApply(result -> result.length() < 0 ? result.detail() : ""));
    }
  }

  void put(String argument) {
    Connection connection = screens.requireConnection();
    existingFiles(words(argument)).forEach(path -> track(connection.put(path)));
  }

  private void trackProblem(CompletableFuture<String> problem) {
    Channel channel = screens.current();
    track(
        problem.thenAcceptAsync(
            words -> {
              if (!words.isEmpty()) {
                channel.text.add(Line.Kind.ERROR, words + ".");
              }
            },
            withLock));
  }

  void receive(String argument) {
    Connection connection = screens.requireConnection();
    List<String> words = words(argument);
    checkArgument(words.size() <= 2, "use it as %s", TerminalCommand.RECEIVE.usage());
    Optional<TransferProtocol> named =
        words.size() == 2
            ? Optional.of(Protocols.named(words.get(0)))
            : words.stream().findFirst().flatMap(FileCommands::protocol);
    TransferProtocol protocol = named.orElse(Protocols.bin());
    String name = words.size() > (named.isPresent() ? 1 : 0) ? words.get(words.size() - 1) : "";
    checkState(
        screens.current().offer == null, "a file is on offer: /accept or /reject that first");
    track(connection.receive(protocol, name));
    screens.tellOperator(
        Line.Kind.NOTICE, "Taking the next file with " + protocol.label() + ". /abort stops that.");
  }

  private void track(CompletableFuture<?> result) {
    Channel channel = screens.current();
    channel.filesQueued++;
    CompletableFuture<?> unused = result.thenRunAsync(() -> channel.filesQueued--, withLock);
  }

  FileOffer takeOffer() {
    Channel channel = screens.current();
    FileOffer offer = channel.offer;
    if (offer == null) {
      throw new IllegalStateException("no file is on offer on channel " + channel.number);
    }
    channel.offer = null;
    screens.show(channel);
    return offer;
  }

  void abort() {
    Channel channel = screens.current();
    checkState(channel.hasTransfer(), "no file is under way on channel %s", channel.number);
    channel.offer = null;
    screens.requireConnection().abort();
    screens.tellOperator(Line.Kind.NOTICE, "Stopping.");
  }

  void log(String argument) {
    Channel channel = screens.current();
    ChannelLog running = channel.log;
    if (argument.isEmpty()) {
      checkState(running != null, "this channel is not being logged; use %s", "/log FILE");
      screens.tellOperator(
          Line.Kind.NOTICE, "The log in " + requireNonNull(running).file + " ends here.");
      channel.log = null;
      return;
    }
    try {
      channel.log = new ChannelLog(path(argument.replace("\"", "")));
      screens.tellOperator(Line.Kind.NOTICE, "Logging this channel to " + channel.log.file + ".");
    } catch (IOException failure) {
      throw new IllegalArgumentException("cannot write " + failure.getMessage(), failure);
    }
  }

  private Path path(String word) {
    return settings.paths().apply(word);
  }

  private static List<String> words(String argument) {
    return Lists.transform(Token.split(argument), Token::text);
  }

  private static Optional<TransferProtocol> protocol(String word) {
    return Protocols.all().stream().filter(one -> one.label().equalsIgnoreCase(word)).findFirst();
  }
}
