package org.hostbin.station;

import java.util.function.Consumer;
import org.hostbin.link.Link;

/** One piece of work for a station, over as many links as it takes. */
public interface Job {
  /** {@code done} is called once, when the job's last link has ended. */
  void start(Consumer<JobResult> done);

  /** A station has called us, or a link was found when the TNC was attached. */
  void incoming(Link link);

  /** There is something new in the station's {@link TypedLines}. */
  void linesTyped();

  /** Stops any transfer and ends the job at once; its link is left closing. */
  void cancel();
}
