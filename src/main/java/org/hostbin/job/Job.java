package org.hostbin.job;

import java.util.List;
import org.hostbin.radio.Connection;
import org.hostbin.radio.Listener;
import org.hostbin.radio.Tnc;

/** One piece of work for a TNC, such as sending some files, over as many links as it takes. */
public interface Job {
  /**
   * The TNC is ready.
   *
   * @param observers are added to each connection that the job uses
   * @param done runs once, when the job's last connection has ended
   */
  void start(Tnc tnc, List<Listener> observers, Runnable done);

  /** A station has called us. Returns false if the job has no use for it. */
  default boolean takeCaller(Connection caller) {
    return false;
  }

  /** The operator has stopped the program. Whoever runs the job disconnects its links. */
  void interrupt();

  JobResult result();
}
