package org.hostbin.tnc.hostmode;

import java.util.Optional;
import java.util.stream.Collectors;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;

/**
 * How a TNC is told to call. The templates may hold {@code {call}}, {@code {via}} and {@code
 * {port}}.
 *
 * @param direct the command for a call without digipeaters
 * @param node present if CONNECTED only means that a node has taken the call, to place it itself
 */
public record CallSyntax(
    String direct, String withPath, int radioPort, Optional<NodeAnswers> node) {
  /** The words with which a node tells how a call has ended. They are tried in this order. */
  public record NodeAnswers(String connected, String busy, String failed) {}

  String command(Route route) {
    // Not every firmware knows the word "via"; all take a plain list.
    String via = route.via().stream().map(Callsign::toString).collect(Collectors.joining(" "));
    return (via.isEmpty() ? direct : withPath)
        .replace("{call}", route.destination().toString())
        .replace("{via}", via)
        .replace("{port}", Integer.toString(radioPort));
  }
}
