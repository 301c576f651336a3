package org.hostbin.terminal;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The terminal's commands. Each may be shortened as long as no other begins the same way. */
enum TerminalCommand {
  CONNECT("CALL [via A] [through N]", "call a station, by digipeaters or nodes"),
  DISCONNECT("", "end this link; a second time, without waiting"),
  SEND("FILE... [PROTOCOL]", "send files, folders or *.txt; --shrink 20k for a photo"),
  RECEIVE("[PROTOCOL] [NAME]", "take the next file unasked; XMODEM needs this"),
  LS("[FOLDER]", "list the files of a BBS, with its own commands"),
  GET("[NAME...]", "download from it, or collect what waits there"),
  PUT("FILE...", "upload to it"),
  ACCEPT("[all]", "take the file on offer, or all from this station"),
  REJECT("[all]", "refuse it, or them"),
  ABORT("", "stop the transfer; what has arrived is kept"),
  UNPROTO("[TO [via A B]:] TEXT", "send one frame without a link, to CQ by default"),
  TNC("COMMAND", "give the TNC one of its own commands"),
  LOG("[FILE]", "append this channel to a file; without one, stop"),
  CHARSET("[NAME]", "utf-8, cp437 or latin-1 for this link"),
  CHANNEL("N", "switch, like /N, F1 to F9 or Alt-1 to Alt-9"),
  MONITOR("", "all frames on the air, like F10 or Alt-0"),
  HEARD("", "the stations heard, like F12 or Alt-H"),
  HELP("", "this list"),
  QUIT("", "disconnect all and leave, like Ctrl-C");

  /** Abbreviations known from other packet programs, which prefix matching would not resolve. */
  private static final Map<String, TerminalCommand> ALIASES =
      Map.of("c", CONNECT, "h", HELP, "?", HELP, "l", LOG, "mh", HEARD);

  private final String arguments;
  private final String description;

  TerminalCommand(String arguments, String description) {
    this.arguments = arguments;
    this.description = description;
  }

  String word() {
    return "/" + Ascii.toLowerCase(name());
  }

  String usage() {
    return (word() + " " + arguments).strip();
  }

  String helpLine() {
    return "%-33s %s".formatted(usage(), description);
  }

  boolean takesArguments() {
    return !arguments.isEmpty();
  }

  /** The commands that {@code typed}, with its slash, could stand for. */
  static List<TerminalCommand> matching(String typed) {
    String word = Ascii.toLowerCase(typed);
    TerminalCommand alias = ALIASES.get(word.substring(1));
    return alias != null
        ? List.of(alias)
        : Stream.of(values()).filter(command -> command.word().startsWith(word)).toList();
  }
}
