package org.hostbin.terminal;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.hostbin.Photos;
import org.hostbin.Protocols;
import org.hostbin.radio.Answer;
import org.hostbin.radio.Connection;
import org.hostbin.radio.FileOffer;
import org.hostbin.radio.Listing;
import org.hostbin.transfer.OutgoingFile;
import org.hostbin.transfer.TransferProtocol;

/**
 * The commands that concern files. Each throws with a message for the operator if it cannot act.
 */
final class FileCommands {
  private static final String SHRINK = "--shrink";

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
    List<String> words = new ArrayList<>(words(argument));
    Optional<String> limit = takeShrinkLimit(words);
    String last = words.get(words.size() - 1);
    Optional<TransferProtocol> named =
        protocol(last).filter(any -> words.size() > 1 && !Files.exists(path(last)));
    TransferProtocol protocol = named.orElse(Protocols.bin());
    List<Path> paths = existingPaths(words.subList(0, words.size() - (named.isPresent() ? 1 : 0)));
    boolean hasFolder = paths.stream().anyMatch(Files::isDirectory);
    checkArgument(!hasFolder || limit.isEmpty(), "%s takes photos, as in photos/*.jpg", SHRINK);
    checkArgument(
        (paths.size() == 1 && !hasFolder) || !protocol.carriesOneFile(),
        "%s carries one file",
        protocol.label());
    List<Optional<OutgoingFile>> photos = shrink(paths, limit, protocol);
    screens.show(screens.current());
    if (screens.current().hasTransfer()) {
      screens.tellOperator(Line.Kind.NOTICE, "That follows when the link is free.");
    } else if (protocol.carriesOneFile()) {
      screens.tellOperator(
          Line.Kind.NOTICE, "Waiting for the receiver to start " + protocol.label() + ".");
    }
    for (int i = 0; i < paths.size(); i++) {
      Optional<OutgoingFile> photo = photos.get(i);
      track(
          photo.isPresent()
              ? connection.send(photo.get(), protocol)
              : connection.send(paths.get(i), protocol));
    }
  }

  /** Removes {@code --shrink} and its value from the words. */
  private static Optional<String> takeShrinkLimit(List<String> words) {
    int at = words.indexOf(SHRINK);
    if (at < 0) {
      return Optional.empty();
    }
    checkArgument(
        at + 1 < words.size() && words.size() > 2, "%s needs a size or time, and a photo", SHRINK);
    words.remove(at);
    return Optional.of(words.remove(at));
  }

  /**
   * One entry for each path, empty where the file goes as it is. The screen waits meanwhile, so
   * that the next command of a script cannot overtake this one.
   */
  private List<Optional<OutgoingFile>> shrink(
      List<Path> paths, Optional<String> limit, TransferProtocol protocol) {
    if (limit.isEmpty()) {
      return Lists.transform(paths, path -> Optional.empty());
    }
    long maxBytes = settings.shrinkLimits().applyAsLong(limit.get(), protocol);
    checkArgument(maxBytes > 0, "%s is too short for any photo", limit.get());
    List<Optional<Photos.Result>> photos = new ArrayList<>();
    try {
      for (Path path : paths) {
        photos.add(Photos.shrink(path, maxBytes));
      }
    } catch (IOException failure) {
      throw new IllegalArgumentException(failure.getMessage(), failure);
    }
    checkArgument(
        photos.stream().anyMatch(Optional::isPresent), "%s is for JPEG and PNG photos", SHRINK);
    for (int i = 0; i < paths.size(); i++) {
      String unchanged = paths.get(i).getFileName() + " is no photo, and goes as it is.";
      screens.tellOperator(
          Line.Kind.NOTICE, photos.get(i).map(Photos.Result::summary).orElse(unchanged));
    }
    return Lists.transform(photos, photo -> photo.map(Photos.Result::file));
  }

  /** Files and folders. */
  private List<Path> existingPaths(List<String> words) {
    List<Path> paths =
        words.stream().flatMap(word -> PathWildcards.expand(word, this::path).stream()).toList();
    for (Path path : paths) {
      checkArgument(
          Files.exists(path),
          "there is no file %s. A name with spaces needs \"quotes\"; the protocols are %s",
          path,
          String.join(", ", Completer.protocols()));
      checkArgument(
          Files.isRegularFile(path) || Files.isDirectory(path), "'%s' is not a plain file", path);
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
    if (argument.isEmpty()) {
      trackProblem(
          connection
              .collect()
              .thenApply(
                  answer ->
                      answer.kind() == Answer.Kind.ANSWERED
                          ? ""
                          : "Cannot collect: " + answer.text()));
    }
    for (String name : words(argument)) {
      trackProblem(
          connection.get(name).thenApply(result -> result.length() < 0 ? result.detail() : ""));
    }
  }

  void put(String argument) {
    Connection connection = screens.requireConnection();
    List<String> words = new ArrayList<>(words(argument));
    Optional<String> limit = takeShrinkLimit(words);
    List<Path> paths = existingPaths(words);
    checkArgument(paths.stream().noneMatch(Files::isDirectory), "a folder can only go with /send");
    List<Optional<OutgoingFile>> photos = shrink(paths, limit, Protocols.bin());
    for (int i = 0; i < paths.size(); i++) {
      Optional<OutgoingFile> photo = photos.get(i);
      track(photo.isPresent() ? connection.put(photo.get()) : connection.put(paths.get(i)));
    }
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

  void answerOffer(String argument, Consumer<FileOffer> answer) {
    checkArgument(argument.matches("(?i)|all"), "only 'all' may follow that command");
    Channel channel = screens.current();
    FileOffer offer = channel.offer;
    if (offer == null) {
      throw new IllegalStateException("no file is on offer on channel " + channel.number);
    }
    channel.offer = null;
    screens.show(channel);
    channel.standingAnswer = argument.isEmpty() ? null : answer;
    answer.accept(offer);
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
