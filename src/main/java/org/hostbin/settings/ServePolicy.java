package org.hostbin.settings;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.hostbin.link.Callsign;

/**
 * What an unattended station allows.
 *
 * @param greeting sent to each caller; empty for the default greeting
 * @param quotaBytes the most that received files and fragments may take together
 * @param allowed if not empty, nobody else is admitted
 * @param autoResume whether a #BIN# sender other than hostbin is asked to resume even if it did not
 *     announce the upload with {@code //WPRG}
 * @param verifiedOnly whether a file stays in the outbox unless its receiver has confirmed it
 */
public record ServePolicy(
    String greeting,
    String info,
    long maxFileBytes,
    long quotaBytes,
    long minFreeBytes,
    List<Callsign> allowed,
    List<Callsign> denied,
    Duration idleLimit,
    Duration fragmentLifetime,
    boolean autoResume,
    boolean verifiedOnly) {

  public static final ServePolicy DEFAULT =
      new ServePolicy(
          "",
          "",
          10L << 20,
          1L << 30,
          100L << 20,
          List.of(),
          List.of(),
          Duration.ofMinutes(10),
          Duration.ofDays(30),
          false,
          false);

  public ServePolicy withMaxFileBytes(long bytes) {
    return new ServePolicy(
        greeting,
        info,
        bytes,
        quotaBytes,
        minFreeBytes,
        allowed,
        denied,
        idleLimit,
        fragmentLifetime,
        autoResume,
        verifiedOnly);
  }

  /** {@code caller} is empty if the callsign in the TNC's connect message could not be parsed. */
  public boolean admits(Optional<Callsign> caller) {
    return (allowed.isEmpty() || caller.filter(call -> isIn(allowed, call)).isPresent())
        && caller.filter(call -> isIn(denied, call)).isEmpty();
  }

  /** A callsign without SSID matches every SSID. */
  private static boolean isIn(List<Callsign> list, Callsign call) {
    return list.contains(call) || list.contains(new Callsign(call.base(), 0));
  }
}
