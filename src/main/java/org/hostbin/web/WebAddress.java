package org.hostbin.web;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.net.HostAndPort;
import java.util.Optional;

/**
 * Where the page is to be served.
 *
 * @param host empty for this computer alone
 * @param port 0 for any free one
 */
public record WebAddress(Optional<String> host, int port) {
  private static final String FORM =
      "give a port such as 47080, or an address and a port such as 0.0.0.0:47080";

  /** Reads {@code [ADDRESS:]PORT}. Throws {@link IllegalArgumentException} with advice. */
  public static WebAddress parse(String text) {
    HostAndPort parts;
    try {
      parts = HostAndPort.fromString(text.matches("\\d+") ? ":" + text : text);
    } catch (IllegalArgumentException wrong) {
      throw new IllegalArgumentException(FORM, wrong);
    }
    checkArgument(parts.hasPort(), FORM);
    return new WebAddress(
        Optional.of(parts.getHost()).filter(host -> !host.isEmpty()), parts.getPort());
  }
}
