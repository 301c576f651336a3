package org.hostbin.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Turns away each request that is not from the operator's own page, since whoever gets past here
 * can key the transmitter.
 *
 * @param secret the first part of every path, if other computers can reach the page
 * @param ownName the address as the operator gave it
 */
record RequestGuard(Optional<String> secret, Optional<String> ownName) {
  /** Nobody on the internet can make one of these names lead to this computer. */
  private static final Pattern LOCAL_NAME =
      Pattern.compile("(?i)[\\w-]+(?:\\.(?:local|lan|internal|home\\.arpa))?");

  /** Returns the path without the secret. */
  String admit(WebRequest request) {
    String host = request.header("Host").orElse("");
    if (!isOurName(host)) {
      throw new WebError(WebError.FORBIDDEN, "Use the link that hostbin printed when it started.");
    }
    String path = withoutSecret(request.rawPath());
    boolean hasOtherOrigin =
        request
            .header("Origin")
            .filter(origin -> !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host))
            .isPresent();
    // Any site may link to the page, but only the page itself may use what is behind it.
    boolean isFromOtherSite =
        request.header("Sec-Fetch-Site").filter(site -> site.endsWith("-site")).isPresent()
            && !path.matches("/?");
    if (hasOtherOrigin || isFromOtherSite) {
      throw new WebError(WebError.FORBIDDEN, "Another web site cannot use this station.");
    }
    return path;
  }

  /**
   * Guards against DNS rebinding, in which a web site makes its own name lead to this computer. Its
   * requests then look like the page's own, except that they carry the site's name as their Host.
   */
  private boolean isOurName(String hostHeader) {
    String name;
    try {
      name = HostAndPort.fromString(hostHeader).getHost();
    } catch (IllegalArgumentException noName) {
      return false;
    }
    if (InetAddresses.isInetAddress(name)) {
      return secret.isPresent() || InetAddresses.forString(name).isLoopbackAddress();
    }
    return secret.isEmpty()
        ? name.equalsIgnoreCase("localhost")
        : LOCAL_NAME.matcher(name).matches() || ownName.filter(name::equalsIgnoreCase).isPresent();
  }

  private String withoutSecret(String path) {
    String prefix = secret.map(known -> "/" + known).orElse("");
    String given = path.substring(0, Math.min(prefix.length(), path.length()));
    if (!MessageDigest.isEqual(prefix.getBytes(UTF_8), given.getBytes(UTF_8))) {
      throw new WebError(
          WebError.FORBIDDEN,
          "This page needs the whole link that hostbin printed when it started.");
    }
    return path.substring(prefix.length());
  }
}
