package org.hostbin.serve;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hostbin.files.OutboxFile;
import org.hostbin.link.Callsign;
import org.hostbin.link.Route;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listing;
import org.hostbin.radio.Progress;

/**
 * What an unattended station is doing at one moment. Names and words from peers are untrusted.
 *
 * @param tncProblem empty while the TNC works
 * @param heard newest first
 * @param fetch the latest one that the operator has asked for
 */
public record StationStatus(
    Optional<String> tncProblem,
    List<Link> links,
    List<Waiting> queue,
    List<Map.Entry<Callsign, Instant>> heard,
    Optional<Fetch> fetch) {

  /**
   * File bytes per second over the last half minute, and how often the link is repeating itself.
   */
  public record Sample(long bytesPerSecond, int retries) {
    public static final Duration INTERVAL = Duration.ofSeconds(2);
  }

  /**
   * One connection. One that has ended is still shown for a while.
   *
   * @param remark why its last link ended, or the latest notice about it
   * @param samples oldest first
   */
  public record Link(
      long id,
      String peer,
      boolean weCalled,
      Connection.State state,
      String remark,
      Optional<Progress> transfer,
      List<Sample> samples) {}

  /**
   * The outbox's files for one route.
   *
   * @param why words for the operator
   * @param nextTry present during a pause, which the operator may cut short
   */
  public record Waiting(
      Route route, List<OutboxFile> files, String why, Optional<Duration> nextTry) {}

  /** What the operator can ask of another station. */
  public enum FetchKind {
    LIST,
    GET,
    COLLECT
  }

  /**
   * One such request.
   *
   * @param problem empty while it runs, and if it has succeeded
   * @param listing the latest from that station, which a download leaves in place
   */
  public record Fetch(
      Route route,
      FetchKind kind,
      String folder,
      boolean isRunning,
      String problem,
      int filesReceived,
      Optional<Listing> listing) {}
}
