package org.hostbin.radio;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import org.hostbin.link.Route;

/**
 * A station to call, and how to call it. It is immutable.
 *
 * <pre>{@code
 * Connection connection = tnc.call(Call.to(route).withRetries(3));
 * }</pre>
 */
public final class Call {
  private final Route route;
  private final int retries;

  private Call(Route route, int retries) {
    this.route = route;
    this.retries = retries;
  }

  /** A call that is not repeated: the connection ends when its link does. */
  public static Call to(Route route) {
    return new Call(requireNonNull(route), 0);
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
    return new Call(route, retries);
  }

  /** The station, and the digipeaters that lead to it. */
  public Route route() {
    return route;
  }

  /** See {@link #withRetries}. */
  public int retries() {
    return retries;
  }
}
