package org.hostbin.radio;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.hostbin.bbs.Login;
import org.hostbin.bbs.NodeHop;
import org.hostbin.link.Route;

/**
 * A station to call, and how to call it. It is immutable.
 *
 * <pre>{@code
 * Connection connection = tnc.call(Call.to(route).through("N0NODE/2").withRetries(3));
 * }</pre>
 */
public final class Call {
  private static final Duration LONGEST_WAIT = Duration.ofDays(7);

  private final Route route;
  private final int retries;
  private final Duration waitTime;
  private final List<String> nodes;
  private final Optional<String> dialect;
  private final Login login;

  private Call(
      Route route,
      int retries,
      Duration waitTime,
      List<String> nodes,
      Optional<String> dialect,
      Login login) {
    this.route = route;
    this.retries = retries;
    this.waitTime = waitTime;
    this.nodes = nodes;
    this.dialect = dialect;
    this.login = login;
  }

  /** A call that is not repeated: the connection ends when its link does. */
  public static Call to(Route route) {
    return new Call(
        requireNonNull(route), 0, Duration.ZERO, List.of(), Optional.empty(), Login.NONE);
  }

  /**
   * Makes the connection call again and resume if its link ends while a file or a command is
   * unfinished. The pauses are 5, 15, 45 s and so on, up to 10 minutes. It does not call again if
   * the first call is not answered, or if any call is refused.
   *
   * @param retries how many calls in a row may get no further before the connection gives up
   * @throws IllegalArgumentException if it is negative
   */
  public Call withRetries(int retries) {
    checkArgument(retries >= 0, "the number of retries must not be negative");
    return new Call(route, retries, waitTime, nodes, dialect, login);
  }

  /**
   * Keeps calling a station that does not answer yet, or is busy, for so long. The pauses grow from
   * 15 s to 2 minutes.
   *
   * @throws IllegalArgumentException unless it is from zero to a week
   */
  public Call withWaitTime(Duration time) {
    checkArgument(
        !time.isNegative() && time.compareTo(LONGEST_WAIT) <= 0, "the wait is at most a week");
    return new Call(route, retries, time, nodes, dialect, login);
  }

  /**
   * Calls the first node, and has each connect on to the next, and the last to the station. The
   * route's digipeaters lead to the first node. The connection is up when the station is reached.
   *
   * @param nodes each a callsign or alias, with {@code /PORT} if the node needs one to call on
   * @throws IllegalArgumentException if one is misspelt, or there are more than eight
   */
  public Call through(String... nodes) {
    List<String> checked =
        NodeHop.parseAll(List.of(nodes)).stream().map(NodeHop::toString).toList();
    return new Call(route, retries, waitTime, checked, dialect, login);
  }

  /**
   * Names the station's dialect, such as {@code fbb}, for one whose greeting does not give it away.
   * {@link Tnc#call(Call)} checks the name.
   */
  public Call withDialect(String name) {
    return new Call(route, retries, waitTime, nodes, Optional.of(name), login);
  }

  /**
   * Gives the answer to a question that the station may ask at login. The password is never sent
   * whole by radio, and is kept out of traces.
   *
   * @param setting {@code name}, {@code home-bbs}, {@code qth}, {@code zip}, {@code user}, {@code
   *     password}, or {@code telnet-password} if that differs
   * @throws IllegalArgumentException for another setting, or an answer that is not one line
   */
  public Call withLogin(String setting, String answer) {
    return new Call(route, retries, waitTime, nodes, dialect, login.with(setting, answer));
  }

  /** The station, and the digipeaters that lead to it. */
  public Route route() {
    return route;
  }

  /** See {@link #withRetries}. */
  public int retries() {
    return retries;
  }

  /** See {@link #withWaitTime}. */
  public Duration waitTime() {
    return waitTime;
  }

  /** See {@link #through}. */
  public List<String> nodes() {
    return nodes;
  }

  /** See {@link #withDialect}. */
  public Optional<String> dialect() {
    return dialect;
  }

  /** See {@link #withLogin}. */
  public Optional<String> login(String setting) {
    return login.get(setting);
  }
}
