package org.hostbin.tnc.hostmode;

import java.util.Optional;
import java.util.stream.Collectors;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;

/**
 * The connect command of one make of TNC. The templates may hold {@code {call}}, {@code {via}} and
 * {@code {port}}. {@code {port:}} is the port and a colon, or nothing if the port is 0.
 *
 * @param direct the template for a call without digipeaters
 * @param withPath the template for a call through digipeaters
 * @param node present if the TNC is a node that reports CONNECTED as soon as it accepts the
 *     command, and then places the call itself
 */
public record CallSyntax(
    String direct, String withPath, int radioPort, Optional<NodeAnswers> node) {
  /** The texts with which a node reports the outcome of a call. They are matched in this order. */
  public record NodeAnswers(String connected, String busy, String failed) {}

  /** Whether the radio port has any part in a call. */
  public boolean namesPort() {
    return direct.contains("{port") || withPath.contains("{port");
  }

  String command(Route route) {
    // Not every firmware knows the word "via"; all take a plain list.
    String via = route.via().stream().map(Callsign::toString).collect(Collectors.joining(" "));
    return (via.isEmpty() ? direct : withPath)
        .replace("{call}", route.destination().toString())
        .replace("{via}", via)
        .replace("{port:}", radioPort == 0 ? "" : radioPort + ":")
        .replace("{port}", Integer.toString(radioPort));
  }
}
