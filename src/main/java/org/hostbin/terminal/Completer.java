package org.hostbin.terminal;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hostbin.Protocols;
import org.hostbin.data.Encoding;
import org.hostbin.link.Callsign;
import org.hostbin.transfer.TransferProtocol;

/** Completes the word before the cursor: a command, a callsign, a file name or a protocol. */
final class Completer {
  /** The most file names to offer: more than anyone reads, while a folder may hold millions. */
  private static final int MAX_FILES = 500;

  /**
   * The result of pressing Tab.
   *
   * @param line the new text before the cursor
   * @param candidates the matches to show, if there are several
   */
  record Completion(String line, List<String> candidates) {}

  private final HeardList heard;
  private final Function<String, Path> paths;

  Completer(HeardList heard, Function<String, Path> paths) {
    this.heard = heard;
    this.paths = paths;
  }

  Completion complete(String line) {
    List<Token> before = new ArrayList<>(Token.split(line));
    boolean inWord = !before.isEmpty() && before.get(before.size() - 1).end() == line.length();
    Token word =
        inWord ? before.remove(before.size() - 1) : new Token(line.length(), line.length(), "");
    List<String> found =
        candidatesFor(before, word.text()).stream()
            .filter(one -> one.regionMatches(true, 0, word.text(), 0, word.text().length()))
            .distinct()
            .sorted()
            .toList();
    if (found.isEmpty()) {
      return new Completion(line, List.of());
    }
    String common = found.stream().reduce(Strings::commonPrefix).orElseThrow();
    String text = common.length() < word.text().length() ? word.text() : common;
    boolean isWhole = found.size() == 1 && !text.endsWith(File.separator);
    String quote = text.contains(" ") ? "\"" : "";
    return new Completion(
        line.substring(0, word.start()) + quote + text + (isWhole ? quote + " " : ""),
        found.size() == 1 ? List.of() : Lists.transform(found, Completer::lastPart));
  }

  private static String lastPart(String candidate) {
    return candidate.replaceFirst("^.+[/\\\\](?=.)", "");
  }

  private List<String> candidatesFor(List<Token> before, String word) {
    if (before.isEmpty() && word.startsWith("/")) {
      return Stream.of(TerminalCommand.values()).map(TerminalCommand::word).toList();
    }
    String first = before.isEmpty() ? "" : before.get(0).text();
    List<TerminalCommand> commands =
        first.matches("/[^/]+") ? TerminalCommand.matching(first) : List.of();
    return switch (commands.size() == 1 ? commands.get(0) : TerminalCommand.CONNECT) {
      case SEND ->
          before.size() > 1
              ? Stream.concat(files(word).stream(), protocols().stream()).toList()
              : files(word);
      case LOG, PUT -> files(word);
      case RECEIVE -> before.size() == 1 ? protocols() : List.of();
      case CHARSET -> Stream.of(Encoding.values()).map(encoding -> encoding.label()).toList();
      default -> Lists.transform(heard.calls(), Callsign::toString);
    };
  }

  static List<String> protocols() {
    return Lists.transform(Protocols.all(), TransferProtocol::label);
  }

  /** Hidden files count only once their dot has been typed. */
  private List<String> files(String word) {
    String folder =
        word.substring(0, Math.max(word.lastIndexOf('/'), word.lastIndexOf(File.separator)) + 1);
    String start = word.substring(folder.length());
    try (Stream<Path> entries = Files.list(paths.apply(folder))) {
      return entries
          .filter(path -> nameOf(path).regionMatches(true, 0, start, 0, start.length()))
          .filter(path -> start.startsWith(".") || !nameOf(path).startsWith("."))
          .limit(MAX_FILES)
          .map(path -> folder + nameOf(path) + (Files.isDirectory(path) ? File.separator : ""))
          .toList();
    } catch (IOException | UncheckedIOException | InvalidPathException noSuchFolder) {
      return List.of();
    }
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }
}
