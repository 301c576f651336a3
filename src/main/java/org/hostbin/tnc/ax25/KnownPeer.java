package org.hostbin.tnc.ax25;

import java.time.Duration;
import org.hostbin.tnc.Ax25Version;
import org.hostbin.tnc.adapt.LossEstimate;

/** What has been learnt about a station and the path to it. It outlives a link, for the redial. */
public final class KnownPeer {
  /** A station that was only off the air looks like one that ignores 2.2, so 2.2 is tried again. */
  private static final Duration VERSION_MEMORY = Duration.ofHours(1);

  final LossEstimate loss = new LossEstimate();
  final ModemQueueLimit modemQueue = new ModemQueueLimit();

  /** The most data that has reached the peer in one frame. */
  int longestArrived;

  /** Whether the peer has answered XID with a frame reject. */
  boolean rejectsXid;

  private Ax25Version version = Ax25Version.AUTO;
  private Duration versionLearntAt = Duration.ZERO;

  /** {@code AUTO} if it is not known. */
  Ax25Version version(Duration now) {
    return now.minus(versionLearntAt).compareTo(VERSION_MEMORY) < 0 ? version : Ax25Version.AUTO;
  }

  void setVersion(Ax25Version learnt, Duration now) {
    version = learnt;
    versionLearntAt = now;
  }
}
