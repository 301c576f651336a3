package org.hostbin.cli;

import java.util.List;
import picocli.CommandLine;

/** The examples at the end of each command's help and in the manual page. */
final class HelpExamples {
  /** Each belongs to the command that it names. */
  private static final String EXAMPLES =
      """
      hostbin setup
      hostbin setup --yes --mycall N0CALL-1 --port tcp://localhost:8001
      hostbin demo
      hostbin send N0CALL-2 report.txt
      hostbin send N0CALL-2 photo.jpg --shrink 3min --via N0CALL-5
      hostbin receive --dir inbox
      hostbin ls N0BBS --through N0NODE
      hostbin get N0BBS map.zip --dir inbox
      hostbin put N0BBS report.txt
      hostbin term --dir inbox
      hostbin term --demo
      hostbin serve --dir inbox --share public
      hostbin serve --web 47080 --demo
      hostbin fragments --dir inbox
      hostbin pack notes.txt --format macbinary --output notes.bin
      hostbin unpack notes.bin --dir inbox
      hostbin inspect notes.bin
      hostbin estimate photo.jpg --shrink 20k
      hostbin estimate reports map.zip --bitrate 9600
      hostbin sim --listen 47001,47002 --speed 10
      hostbin ports
      hostbin profiles
      hostbin probe --port /dev/ttyUSB0 --baud 9600
      hostbin probe --port tcp://localhost:8001
      hostbin help send
      """;

  private HelpExamples() {}

  static List<String> of(String command) {
    return EXAMPLES
        .lines()
        .filter(line -> (line + " ").startsWith("hostbin " + command + " "))
        .toList();
  }

  static void addTo(CommandLine hostbin) {
    hostbin
        .getCommandSpec()
        .usageMessage()
        .footer("%nBegin with 'hostbin setup'. 'hostbin help COMMAND' has flags and examples.");
    hostbin
        .getSubcommands()
        .forEach(
            (name, command) ->
                command
                    .getCommandSpec()
                    .usageMessage()
                    .footerHeading(of(name).size() == 1 ? "%nExample:%n" : "%nExamples:%n")
                    .footer(of(name).stream().map(line -> "  " + line).toArray(String[]::new)));
  }
}
